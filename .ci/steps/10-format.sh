# The code is formatted as .editorconfig says.
source .ci/lib.sh

check "dotnet format has nothing to change" dotnet format --verify-no-changes
