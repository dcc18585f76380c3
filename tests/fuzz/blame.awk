# Usage: awk -v severity=REGEX -f blame.awk SOURCE... DIAGNOSTICS
# Prints "SEED MESSAGE" for the first diagnostic of that severity in each program of the sources.
# The seed is "?" for one that points into no program.
FILENAME ~ /\.c$/ {
    if (FNR == 1) seed = "?"
    if ($1 == "//" && $2 == "seed") seed = $3
    seed_at[FILENAME ":" FNR] = seed
    next
}

function blame(culprit) {
    if (message != "" && !(culprit in blamed)) {
        blamed[culprit]
        print culprit, message
    }
    message = ""
}

$0 ~ "(" severity "): " {
    blame("?")
    message = $0
}

# A diagnostic inside a macro is followed by a note about its use.
match($0, /^[a-z_]+\.c:[0-9]+/) && substr($0, 1, RLENGTH) in seed_at {
    blame(seed_at[substr($0, 1, RLENGTH)])
}

END { blame("?") }
