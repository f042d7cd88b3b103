# The relative links of a page, and the headings that they point at.

# prose PAGE: the page without its code blocks.
prose() {
    awk '/^ *```/ { code = !code; next } !code' "$1"
}

# anchors PAGE: the anchor that each heading gets. Punctuation goes, spaces become hyphens, and a repeat is numbered.
anchors() {
    prose "$1" | sed -nE 's/^#+ +//p' | LC_ALL=C.UTF-8 sed -E 's/\]\([^)]*\)//g; s/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/' |
        awk '{ repeat = seen[$0]++; print $0 (repeat ? "-" repeat : "") }'
}

# links_resolve PAGE
links_resolve() {
    local page=$1 link target broken=0
    while read -r link; do
        target=$(dirname "$page")/${link%%#*}
        [[ $link == '#'* ]] && target=$page
        if [[ ! -e $target ]]; then
            echo "$link: there is no such file"
            broken=1
        elif [[ $link == *'#'* && $target == *.md ]] && ! grep -Fxq -- "${link#*#}" <<<"$(anchors "$target")"; then
            echo "$link: there is no such heading"
            broken=1
        fi
    done < <(prose "$page" | sed 's/`[^`]*`//g' | grep -oE '\]\([^) ]+|(src|href)="[^"]+' | sed -E 's/^(\]\(|[a-z]+=")//' | grep -vE '^[a-z]+:')
    return $broken
}
