# The report, in headless Chromium. The project is outside the solution, so that `dotnet test` needs no browser.
source .ci/lib.sh

install_packages chromium fonts-dejavu-core >"$CI_SCRATCH/chromium.log" 2>&1 || { cat "$CI_SCRATCH/chromium.log"; exit 1; }
check "reports in a browser" dotnet test --project tests/Sojourn.Browser.Tests
