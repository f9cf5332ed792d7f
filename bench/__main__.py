import argparse

from bench import table
from bench.parts import PARTS

QUICK = 0.02


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench",
                                     description="Measures oledd beside luma.oled.")
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="run only the rows whose names have all these words")
    parser.add_argument("--markdown", action="store_true", help="print a Markdown table")
    parser.add_argument("--quick", action="store_true",
                        help="only show that it runs; the figures mean little")
    options = parser.parse_args()
    names = [name for name in PARTS if all(word.lower() in name.lower() for word in options.words)]
    if not names:
        parser.error("no row has all these words. The rows are:\n  " + "\n  ".join(PARTS))

    print(f"Measured on: {table.machine()}.\n")
    if options.markdown:
        print(table.markdown_head())
    row = table.markdown_row if options.markdown else table.plain_row
    for name in names:
        print(row(name, PARTS[name](QUICK if options.quick else 1)), flush=True)


if __name__ == "__main__":
    main()
