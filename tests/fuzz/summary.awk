# Usage: awk -v plain_only=true|false -f summary.awk RESULTS
# Reads lines of "SEED passed|failed|refused promoted|serial|- KIND...", in the order of the seeds.
# Prints a table by kind, and fails if a program did.
function count(kind) {
    programs[kind]++
    if ($2 == "failed" && !failed[kind]++) first[kind] = $1
    refused[kind] += $2 == "refused"
    parallel[kind] += $3 != "-"
    promoted[kind] += $3 == "promoted"
}

function row(kind) {
    return sprintf(layout, kind, programs[kind], failed[kind] + 0, refused[kind],
                   promoted[kind] "/" parallel[kind], kind in first ? first[kind] : "-")
}

{
    count("all")
    for (i = 4; i <= NF; i++) count($i)
}

END {
    layout = "%-18s %8s %7s %8s %12s %14s"
    printf layout "\n", "kind", "programs", "failed", "refused", "promoted", "first failure"
    fflush()
    for (kind in programs) if (kind != "all") print row(kind) | "sort"
    close("sort")
    print row("all")
    if (failed["all"]) exit 1
    # Programs that all stay serial would test next to nothing. The other kinds are meant to.
    could = parallel["traversal"] + parallel["fold"]
    if (plain_only == "false" && could >= 50 && 3 * (promoted["traversal"] + promoted["fold"]) < could) {
        print "FAIL: fewer than a third of the parallel traversals and folds promoted"
        exit 1
    }
    if (plain_only == "false" && parallel["search"] >= 50 && 3 * promoted["search"] < 2 * parallel["search"]) {
        print "FAIL: fewer than two thirds of the parallel searches promoted"
        exit 1
    }
}
