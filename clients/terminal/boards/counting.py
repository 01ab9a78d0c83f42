"""Boards that are rows of amounts: nim and Pig."""

from plyground.clients.terminal.boards.board import Board
from plyground.clients.terminal.canvas import BRIGHT, DARK_SLATE, Canvas

_WOOD = "#c98a3c"
_LABELS = 12
_FACES = {1: ("", " ● ", ""), 2: ("●  ", "", "  ●"), 3: ("●  ", " ● ", "  ●")}
_FACES |= {4: ("● ●", "", "● ●"), 5: ("● ●", " ● ", "● ●"), 6: ("● ●",) * 3}


def paint_die(canvas: Canvas, x: int, y: int, face: int) -> None:
    for row, pips in enumerate(_FACES[face], y):
        canvas.write(x, row, " ".join(pips).center(7), "#000000", "#f5f5f5")


class NimBoard(Board):
    sizes = ((5, 6), (3, 4), (3, 2), (3, 1))
    keys = "Enter takes the stick under the cursor, and all to its right. × marks those just taken."

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        piles = [int(pile) for pile in self.state.position.split()]
        earlier = list(map(int, self.news[0][0].position.split())) if self.news else piles
        chosen_pile, _, chosen = str(self.cursor).partition("-")
        rows = len(piles) if height > 1 else max(1, self.room[1])  # very many piles go in columns
        span = self.room[0] // -(-len(piles) // rows)
        for pile, count in enumerate(piles, 1):
            left, y = (pile - 1) // rows * span, (pile - 1) % rows * height
            tall, shown = max(1, height - 1), min(count, max(0, (span - _LABELS) // width))
            canvas.write(left, y + tall // 2, f"pile {pile}: {count}")
            for place in range(shown):
                x, taken = left + _LABELS + place * width, shown - place
                is_going = chosen_pile == str(pile) and taken <= int(chosen)
                for row in range(y, y + tall):
                    canvas.write(x + width // 2, row, "░" if is_going else "█", _WOOD)
                canvas.target(f"{pile}-{taken}", x, y, width, tall)
            gone = earlier[pile - 1] - count
            for place in range(shown, min(shown + gone, (span - _LABELS) // width)):
                canvas.write(left + _LABELS + place * width + width // 2, y + tall // 2, "×", "dim")


class PigBoard(Board):
    sizes = ((80, 3), (60, 2), (40, 2), (20, 1))
    keys = "Left and right choose, and Enter rolls or holds. Or type r or h."

    def paint(self, canvas: Canvas, width: int, height: int) -> None:
        position = self.position
        for seat in range(position.players):
            y, score = seat * height, position.scores[seat]
            total = position.turn_total if seat == position.seat else 0
            banked, hoped = (
                min(width, width * points // position.goal) for points in (score, score + total)
            )
            canvas.token(0, y, 3, 1, str(seat), self.looks[seat])
            canvas.fill(4, y, width, 1, DARK_SLATE)
            canvas.write(4, y, "▒" * hoped, BRIGHT)
            canvas.write(4, y, "█" * banked, self.looks[seat].fill)
            canvas.write(
                5 + width, y, f"{score:3}" + (f" +{total}" if total else "").ljust(5), "bold"
            )
        y = position.players * height + 1
        canvas.fill(0, y, 1, 5, "")
        canvas.write(
            13, y + 1, f"{position.turn_total} this turn; the goal is {position.goal}"[:width]
        )
        if self.state.rolls:
            paint_die(canvas, 4, y, int(self.state.rolls[-1]))
        x = 4
        for move in self.state.legal if self.state.my_turn else ():
            x = canvas.button(move, x, y + 4, move) + 1
