# Everything builds without a warning from the compiler, the analyzers or MSBuild.
source .ci/lib.sh

check "the solution builds with warnings as errors" dotnet build -warnaserror
