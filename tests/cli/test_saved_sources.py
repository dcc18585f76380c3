"""Sources as people save them give the same program."""

from installed_copy import COUNT, Case

# Splices, comments, a macro and __LINE__ are what the end of a line can disturb.
SOURCE = """\
#include <hbgen.h>
#include <stdio.h>
/* café outside */
#define TWICE(x) \\
    ((x) + (x))

HB_PARALLEL long count(int depth) { // naïve
    if (depth == 0) return __LINE__;
    /* größer
       inside */
    long left = count(depth - 1); // déjà vu
    return TWICE(left) % 1000003 + count(depth - 1);
}

int main(void) {
    printf("%ld %d\\n", count(8), __LINE__);
    return 0;
} // the end
"""
PRINTS = f"{8 * 3**8} 16\n"
BOM = b"\xef\xbb\xbf"
SPLICED = SOURCE.replace("= count(depth - 1); // déjà vu", "= cou\\\nnt(depth \\\n- 1); // a \\\nb")

SAVED_FORMS = {
    "utf8": (SOURCE.encode(), PRINTS),
    "bom": (BOM + SOURCE.encode(), PRINTS),
    "crlf": (SOURCE.replace("\n", "\r\n").encode(), PRINTS),
    "bom_crlf": (BOM + SOURCE.replace("\n", "\r\n").encode(), PRINTS),
    "cr": (SOURCE.replace("\n", "\r").encode(), PRINTS),
    "latin1": (SOURCE.encode("latin-1"), PRINTS),
    "tabs": (SOURCE.replace("    ", "\t").replace("long ", "long\t").encode(), PRINTS),
    "no_final_newline": (SOURCE.rstrip().encode(), PRINTS),
    "backslash_newline": (SPLICED.encode(), PRINTS.replace(" 16", " 19")),
    "backslash_crlf": (SPLICED.replace("\n", "\r\n").encode(), PRINTS.replace(" 16", " 19")),
}

ODD_FOLDERS = ["two words", "it's", 'say "so"', "back\\slash", "star*", "$5 #1", "été", "what??"]


class SavedSources(Case):
    def test_each_form_gives_the_same_program(self) -> None:
        for name, (contents, prints) in SAVED_FORMS.items():
            with self.subTest(name):
                self.write("a.c", contents)
                self.hbgen("a.c", "-o", "out.c")
                self.compile("-Wall", "-Wextra", "-Wno-comment", "-Werror", "out.c")
                self.assert_parallel("program", prints)

    def test_text_outside_the_function_is_copied_byte_for_byte(self) -> None:
        for name, (contents, _) in SAVED_FORMS.items():
            with self.subTest(name):
                self.hbgen(self.write("a.c", contents), "-o", "out.c")
                output = (self.folder / "out.c").read_bytes()
                self.assertIn(contents[: contents.index(b"HB_PARALLEL")].removeprefix(BOM), output)
                self.assertIn(contents[contents.index(b"int main"):], output)

    def test_wide_encodings_are_named(self) -> None:
        for encoding in "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE":
            for mark in "\ufeff", "":
                with self.subTest(encoding=encoding, marked=bool(mark)):
                    self.write("a.c", (mark + SOURCE).encode(encoding))
                    message = self.hbgen("a.c", status=1).stderr
                    self.assertRegex(message, f"^a.c: error: .*{encoding}.*\n.*note: .*UTF-8")

    def test_odd_paths_survive_in_line_directives_and_comments(self) -> None:
        source = COUNT.replace('"%ld\\n", count(8)', '"%s %ld", __FILE__, count(8)')
        for folder in ODD_FOLDERS:
            with self.subTest(folder):
                path = f"{folder}/a b.c"
                self.write(path, source)
                self.assert_transforms(path, prints=f"{path} 65536")
