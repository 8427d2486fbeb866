#!/usr/bin/env bash
# CPU times of `family`, `search` and genus 1 on one thread, side by side with PARI/GP. Needs gp.
# Usage: benches/families.sh [PROGRAM [PART...]], where a part is fibres, crossover, elliptic or search.
set -euo pipefail
program=${1:-target/release/hyperzeta}
parts=${*:2}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
TIMEFORMAT='%U %S'

pari() { echo "setrand(1); $1" | gp -q -f -s 500M; }

# The milliseconds of a call, whose records go to $work/out.
ours() {
    { time "$program" "$@" --threads 1 --json >"$work/out" 2>"$work/messages"; } 2>&1 |
        awk '{ printf "%.0f", 1000 * ($1 + $2) }'
}

# Fails unless the first record has this L-polynomial, given as PARI prints a vector.
agrees() {
    local found
    found=$(head -1 "$work/out" | sed 's/.*"l_polynomial":\(\[[^]]*\]\).*/\1/; s/"//g')
    [ "$found" = "${1// /}" ] || { echo "the answers differ" >&2; exit 1; }
}

field="t = ffgen(ffinit(3, 50), 't);"
modulus=$(pari "$field print(t.mod)")
pari "$field for(i = 1, 500, print(random(t)))" >"$work/values"
sparse='x^5 + x^2 + s*x + 1'
dense=$(pari "$field setrand(2); print(x^5 + sum(i = 0, 4, (random(t) + random(t)*s) * x^i))")
family() { ours family --field 3 --modulus "$modulus" "y^2 = $1" --values "${@:2}"; }

fibres() {
    echo "| 500 fibres over 3^50 | ms a curve | hyperellcharpoly, ms | ratio |"
    for name in sparse dense; do
        local total peer answer
        total=$(family "${!name}" "$work/values")
        { read -r peer; read -r answer; } < <(pari "$field s = $(head -1 "$work/values"); f = (${!name}) * t^0; gettime(); \
            L = hyperellcharpoly(f); print(gettime()); print(Vec(L))")
        agrees "$answer"
        awk "BEGIN { printf \"| $name | %.1f | $peer | %.0f |\n\", $total / 500, $peer * 500 / $total }"
    done
}

crossover() {
    echo "| family | set-up, ms | ms a fibre | ms by zeta | values from which it pays |"
    head -1 "$work/values" >"$work/one"
    head -65 "$work/values" >"$work/many"
    for name in sparse dense; do
        local one many single
        one=$(family "${!name}" "$work/one" --method deformation)
        many=$(family "${!name}" "$work/many" --method deformation)
        head -4 "$work/out" >"$work/curves"
        single=$(ours zeta --input "$work/curves")
        awk "BEGIN { each = ($many - $one) / 64; start = $one - each
            printf \"| $name | %.0f | %.1f | %.0f | %.1f |\n\", start, each, $single / 4, start / ($single / 4 - each) }"
    done
}

elliptic() {
    echo "| field | ms | ellcard, ms |"
    for size in 3,353 7,83 31,47; do
        local lines total
        mapfile -t lines < <(pari "p = [$size][1]; n = [$size][2]; \
            until(polisirreducible(m), m = Mod(1, p) * ('t^n + Pol(vector(n, i, random(p)), 't))); \
            t = ffgen(m, 't); a = vector(5, i, random(t)); print(lift(m)); \
            print(\"y^2 + (\", a[1]*x + a[3], \")*y = \", x^3 + a[2]*x^2 + a[4]*x + a[5]); \
            gettime(); c = ellcard(ellinit(a)); print(gettime()); print([1, c - p^n - 1, p^n])")
        total=$(ours zeta --field "${size%,*}" --modulus "${lines[0]}" "${lines[1]}")
        agrees "${lines[3]}"
        echo "| ${size/,/^} | $total | ${lines[2]} |"
    done
}

search() {
    echo "| search in genus 2 | ms a curve, over 10 curves |"
    for request in "3^53 --max-cofactor 1" "2^83 --max-cofactor 2"; do
        # shellcheck disable=SC2086
        echo "| $request | $(($(ours search --genus 2 --count 10 --field $request) / 10)) |"
    done
}

for part in ${parts:-fibres crossover elliptic search}; do "$part"; done
