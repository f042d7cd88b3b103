# The packed tool installs, and works outside the checkout.
source .ci/lib.sh

install_tool >"$CI_SCRATCH/install.log" 2>&1 || { cat "$CI_SCRATCH/install.log"; exit 1; }
mkdir -p "$CI_SCRATCH/smoke" && cd "$CI_SCRATCH/smoke" || exit 1
cp "$CI_ROOT"/examples/{requests.csv,model.toml} . || exit 1

# gives STATUS PATTERN ARGUMENTS...: the tool ends with that status, and prints a line that matches.
gives() {
    local expected=$1 pattern=$2 output status
    shift 2
    output=$(sojourn "$@" 2>&1)
    status=$?
    echo "$output"
    ((status == expected)) && grep -Eq -- "$pattern" <<<"$output"
}

# More output than a pipe holds, to a reader that leaves at once.
survives_closed_pipe() {
    local asks
    mapfile -t asks < <(seq -f '--ask=jobs.tail(%g)' 2000)
    sojourn analyze --load 2 --service 'exp(mean=1)' "${asks[@]}" --format json | true
    ((PIPESTATUS[0] == 0))
}

check "--version" gives 0 '^[0-9]+\.[0-9]+\.[0-9]+' --version
check "an exact answer" gives 0 'sojourn.mean +10 s +exact' analyze --load 0.9 --service 'exp(mean=1)'
check "a simulated model file" gives 0 '"method": "simulation"' analyze model.toml --jobs 1e5 --format json
check "a replayed trace" gives 0 '^srpt,.*,replay' analyze requests.csv --servers 4 --discipline all --format csv
check "a trace on standard input" gives 0 '"jobs": 4000' analyze - --servers 4 --format json <requests.csv
check "a misspelt flag" gives 2 "Did you mean '--servers'" analyze model.toml --severs 4
check "a closed pipe" survives_closed_pipe
