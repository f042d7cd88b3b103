# The code is formatted as .editorconfig says.
source .ci/lib.sh

check "dotnet format has nothing to change" dotnet format --verify-no-changes
check "nor in the browser tests, which are outside the solution" dotnet format tests/Sojourn.Browser.Tests --verify-no-changes
