# The README's test command. Each test counts.
source .ci/lib.sh
set -o pipefail

log=$CI_SCRATCH/tests.log
dotnet test 2>&1 | tee "$log"
status=$?

# The number after a word in the closing summary, whatever colours it has.
total() {
    sed -E 's/\x1b\[[0-9;]*m//g' "$log" | awk -v word="$1:" '$1 == word && NF == 2 { found = $2 } END { print found + 0 }'
}

passed=$(total succeeded)
failed=$(total failed)
count "$passed" "$failed"
if ((failed == 0 && (status != 0 || passed == 0))); then
    fail "dotnet test did not run to its end (status $status)"
fi
