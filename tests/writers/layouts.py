"""Seeded small games, and every way in which pandas, NumPy and openpyxl write one."""

import csv
import gzip
import io
from dataclasses import dataclass

import numpy as np
import openpyxl
import pandas as pd

WORDS = "up down left right hawk dove rock paper call fold high low stay go Süd été".split()
PHRASES = [
    "Dive left",
    "Dive right",
    "Stay in the middle",
    "Bid 10",
    "Bid 20",
    "Raise 20",
    "Tit for tat",
    "Plan B",
    "Wait, then act",
    "Do nothing",
]


@dataclass
class Game:
    frame: pd.DataFrame  # player 1's payoffs
    other: pd.DataFrame  # player 2's, for the layouts that have room for them


def numbers(rng, count):
    """Labels that are numbers, as people choose them: a count, prices or years."""
    first, step = rng.choice([(1, 1), (10, 10), (100, 50), (2020, 1), (25, 25)])
    return [first + step * i for i in range(count)]


LABELS = {
    "words": lambda rng, count: rng.sample(WORDS, count),
    "phrases": lambda rng, count: rng.sample(PHRASES, count),
    "numbers": numbers,
    "absent": lambda rng, count: range(count),
}

PAYOFFS = [
    lambda rng: rng.randint(-9, 9),
    lambda rng: rng.randint(0, 9),
    lambda rng: float(rng.randint(-9, 9)),
    lambda rng: rng.randint(-400, 400) / 4,
    lambda rng: rng.randint(-999, 999),
]


def random_game(rng):
    # With one row or column, `1,5` above `2,3` would be the very text of a plain 2 by 2 game.
    rows, columns = (rng.choice([2, 2, 2, 3, 3, 3, 4, 5, 7]) for _ in range(2))
    index, header = (rng.choice(list(LABELS.values()))(rng, count) for count in (rows, columns))
    payoff = rng.choice(PAYOFFS)
    frame, other = (
        pd.DataFrame([[payoff(rng) for _ in header] for _ in index], index, header)
        for _ in range(2)
    )
    return Game(frame, other)


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def named(frame, index="attacker", columns="defender"):
    return frame.rename_axis(index=index, columns=columns)


def long_form(game, both):
    payoffs = {"gain": named(game.frame).stack()}
    if both:
        payoffs["loss"] = named(game.other).stack()
    return pd.DataFrame(payoffs)


def pairs(game):
    cells = [
        list(zip(a, b)) for a, b in zip(game.frame.values.tolist(), game.other.values.tolist())
    ]
    return pd.DataFrame(cells, game.frame.index, game.frame.columns)


def with_margins(game, summary):
    lines = long_form(game, False).reset_index()
    table = lines.pivot_table("gain", "attacker", "defender", summary, margins=True)
    return table.loc[[*game.frame.index, "All"], [*game.frame.columns, "All"]]


def under_player(frame):
    return pd.concat({"Player 2": frame}, axis=1)


def sheet(frame, top, left, title):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, title)
    rows = [[None, *frame.columns.tolist()]]
    rows += [[label, *row] for label, row in zip(frame.index.tolist(), frame.values.tolist())]
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            book.active.cell(top + i, left + j, value)
    return saved(book.save)


def two_sheets(game, file):
    with pd.ExcelWriter(file) as book:
        game.frame.to_excel(book, sheet_name="A")
        game.other.to_excel(book, sheet_name="B")


def sides(rng):
    return {"index": rng.random() < 0.6, "header": rng.random() < 0.6}


def markdown_style(rng):
    styles = "pipe github grid simple plain psql rst orgtbl presto fancy_grid".split()
    return {"tablefmt": rng.choice(styles), "index": rng.random() < 0.7}


def printed(frame):
    return f"{frame}\n"


# Each takes the game and the random stream, and gives text or bytes.
ONE_MATRIX = {
    "to_csv": lambda g, r: g.frame.to_csv(sep=r.choice(",;\t| "), **sides(r)),
    "to_csv, decimal commas": lambda g, r: g.frame.to_csv(sep=";", decimal=",", **sides(r)),
    "to_csv, quoted": lambda g, r: g.frame.to_csv(
        quoting=r.choice([csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]), **sides(r)
    ),
    "to_csv, named axes": lambda g, r: named(g.frame).to_csv(sep=r.choice(",\t")),
    "to_csv, two header rows": lambda g, r: under_player(named(g.frame)).to_csv(),
    "to_csv, reset_index": lambda g, r: g.frame.reset_index().to_csv(index=False),
    "to_csv, margins": lambda g, r: with_margins(g, r.choice(["sum", "mean"])).to_csv(),
    "to_csv, gzip": lambda g, r: gzip.compress(g.frame.to_csv().encode()),
    "print": lambda g, r: printed(g.frame),
    "print, named axes": lambda g, r: printed(
        named(g.frame, *r.choice([("P1", None), (None, "P2"), ("attacker", "defender")]))
    ),
    "print, margins": lambda g, r: printed(with_margins(g, "sum")),
    "to_string": lambda g, r: g.frame.to_string(**sides(r)) + "\n",
    "to_string, wrapped": lambda g, r: g.frame.to_string(line_width=40) + "\n",
    "to_markdown": lambda g, r: g.frame.to_markdown(**markdown_style(r)) + "\n",
    "to_latex": lambda g, r: g.frame.style.to_latex(hrules=r.random() < 0.5),
    "to_json": lambda g, r: g.frame.to_json(
        orient=r.choice(["columns", "index", "split", "records", "values", "table"])
    ),
    "to_excel": lambda g, r: saved(lambda file: g.frame.to_excel(file, **sides(r))),
    "stack, to_csv": lambda g, r: r.choice([g.frame, named(g.frame)]).stack().to_csv(),
    "stack, print": lambda g, r: printed(named(g.frame).stack()),
    "melt, to_csv": lambda g, r: named(g.frame).melt(ignore_index=False).to_csv(),
    "savetxt": lambda g, r: saved(
        lambda file: np.savetxt(
            file,
            g.frame.values,
            fmt=r.choice(["%.18e", "%s", "%g", "%8.2f"]),
            delimiter=r.choice(" ,\t;"),
            header=r.choice(["", "A game"]),
        )
    ),
    "NumPy print": lambda g, r: r.choice([str, repr])(g.frame.values) + "\n",
    "save": lambda g, r: saved(lambda file: np.save(file, g.frame.values)),
    "openpyxl": lambda g, r: sheet(g.frame, r.randint(3, 4), r.randint(1, 3), "A game"),
}

TWO_MATRICES = {
    "pairs, to_csv": lambda g, r: pairs(g).to_csv(sep=r.choice(",;\t")),
    "pairs, print": lambda g, r: pairs(g).to_string() + "\n",
    "long, to_csv": lambda g, r: long_form(g, True).reset_index().to_csv(index=r.random() < 0.5),
    "long, print": lambda g, r: long_form(g, True).reset_index().to_string() + "\n",
    "savez": lambda g, r: saved(lambda file: np.savez(file, A=g.frame.values, B=g.other.values)),
    "to_excel, two sheets": lambda g, r: saved(lambda file: two_sheets(g, file)),
}

# These have many variants, and are quick to write.
REPEATS = {
    "to_csv": 12,
    "to_csv, decimal commas": 3,
    "to_csv, quoted": 3,
    "to_string": 4,
    "to_markdown": 4,
    "to_json": 4,
    "savetxt": 3,
}


def written_games(rng, rounds):
    """Yields the layout's name, the body, and the matrices that it means."""
    layouts = ONE_MATRIX | TWO_MATRICES
    names = [name for name in layouts for _ in range(REPEATS.get(name, 1))]
    for _ in range(rounds):
        for name in names:
            game = random_game(rng)
            body = layouts[name](game, rng)
            meant = {"A": game.frame.values.tolist()}
            if name in TWO_MATRICES:
                meant["B"] = game.other.values.tolist()
            yield name, body.encode() if isinstance(body, str) else body, meant
