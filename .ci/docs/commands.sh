# The ```console blocks of a page. .ci/docs/check describes the conventions.

# folder_of PAGE: where its commands and programs run.
folder_of() {
    echo "$CI_SCRATCH/pages/${1//\//-}"
}

# run_commands PAGE: walks the page, and gathers in `rewritten` the same page with the real output.
run_commands() {
    local page=$1 lines rewritten=() at=0 marker='' measures=false
    mapfile -t lines <"$page"
    grep -q '^<!-- docs: quick' "$page" && measures=true
    while ((at < ${#lines[@]})); do
        local line=${lines[at++]}
        rewritten+=("$line")
        if [[ $line =~ ^'<!-- docs: '(varies|abridged|skip|quick .+)' -->'$ ]]; then
            marker=${BASH_REMATCH[1]}
        elif [[ $line == '<!-- docs:'* || $line =~ ^\ +'```'(console|csharp) ]]; then
            fail "$page:$at: an unknown marker, or an indented block, which would not be run"
        elif [[ $line == '```console' && $marker != skip ]]; then
            while ((at < ${#lines[@]})) && [[ ${lines[at]} != '```' ]]; do next_command; done
        elif [[ -n $line ]]; then
            marker=''
        fi
    done

    if $update; then printf '%s\n' "${rewritten[@]}" >"$page"; fi
}

# Takes one command and its output from `lines`, starting at `at`.
next_command() {
    local where=$page:$((at + 1)) command=${lines[at++]} shown=() output
    while [[ $command == *\\ ]] && ((at < ${#lines[@]})); do command+=$'\n'${lines[at++]}; done
    while ((at < ${#lines[@]})) && [[ ${lines[at]} != '```' && ${lines[at]} != '$ '* ]]; do shown+=("${lines[at++]}"); done
    rewritten+=("$command")

    if [[ ! $command =~ ^'$ '((.*\|[[:space:]\\]*)?sojourn( |$)|'dotnet run --project examples/') ]]; then
        echo "not run: $where: ${command%%$'\n'*}"
    elif ! output=$(run_command "${command#'$ '}"); then
        echo "$output"
        fail "$where: $command"
    elif $update && [[ $marker != abridged ]]; then
        shown=()
        [[ -z $output ]] || mapfile -t shown <<<"$output"
        [[ ${lines[at]:-} != '$ '* || -z $output ]] || shown+=('')
        echo "updated: $where"
        count 1 0
    elif [[ -n $marker || $command == '$ sojourn fit'* ]] || $measures || grep -Eqi 'simulat|not-converged|time.limit' <<<"$command ${shown[*]} $output"; then
        echo "ok: $where runs"
        count 1 0
    else
        check "$where prints what the page shows" same_output "$(printf '%s\n' "${shown[@]}")" "$output"
    fi

    rewritten+=("${shown[@]}")
}

# run_command COMMAND: prints what a terminal would show, and succeeds if the exit status is the stated one.
run_command() {
    local command=$1 expected=0 status
    [[ $command =~ '# exits '([0-9]+)$ ]] && expected=${BASH_REMATCH[1]}
    [[ $marker == 'quick '* ]] && ! $update && command+=" ${marker#quick }"
    if [[ $command =~ ^'dotnet run --project examples/'([A-Za-z]+)( --( |$))?(.*)$ ]]; then
        command="dotnet \"\$CI_ROOT/artifacts/bin/${BASH_REMATCH[1]}/debug/${BASH_REMATCH[1]}.dll\" ${BASH_REMATCH[4]}"
    fi

    (cd "$(folder_of "$page")" && CI_ROOT=$CI_ROOT COLUMNS=100 timeout 600 bash -c "$command" </dev/null 2>&1) | sed 's/[[:space:]]*$//'
    status=${PIPESTATUS[0]}
    ((status == expected)) || { echo "The exit status is $status, not $expected."; return 1; }
}

# words_and_numbers TEXT: one a line. Spacing and rules go, since they follow the width of the numbers.
words_and_numbers() {
    sed -E 's/[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?/ & /g; s/---*/ /g' <<<"$1" | tr -s '[:space:]' '\n' | grep .
}

# same_output SHOWN REAL. The last digits of a number may differ between processors, and four digits round by up to 0.1%.
same_output() {
    paste <(words_and_numbers "$1") <(words_and_numbers "$2") | awk -F '\t' '
        $1 "" == $2 "" { next }
        $1 ~ /^[0-9]/ && $2 ~ /^[0-9]/ && $1 + 0 <= 1.002 * $2 && $2 + 0 <= 1.002 * $1 { next }
        { exit 1 }' && return
    diff <(echo "$1") <(echo "$2")
    echo "To accept the new output: .ci/docs/check --update $page"
    return 1
}
