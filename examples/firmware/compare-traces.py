#!/usr/bin/env python3
"""Runs the probe under QEMU on several secrets. Usage: compare-traces.py ELF [--quick]

Whole deformations must take the same number of instructions. The layers, with whole counts by the Cartier operator, are
short enough to trace. They must execute the same blocks in the same order, and give each division instruction the same
operands. --quick leaves those two out.
The results must equal direct counts and big-integer arithmetic, which checks the 32-bit limbs.
"""

import hashlib
import itertools
import random
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from typing import NamedTuple

WHOLE_COUNTS, LAYERS, LEAKY_BRANCH, LEAKY_DIVISION = range(4)
SECRET_WORDS = 255
DIGITS, LIMBS = 70, 4
TERNARY, BINARY = (2, 2), (1, 1)  # The low coefficients of the two quadratic moduli.


def thumb_division(first: int, second: int) -> tuple[int, int] | None:
    """UDIV or SDIV."""
    return (first & 15, second & 15) if first & 0xFFD0 == 0xFB90 and second & 0xF0F0 == 0xF0F0 else None


def riscv_division(first: int, second: int) -> tuple[int, int] | None:
    """DIV, DIVU, REM or REMU. The program counter comes before the registers in QEMU's log."""
    word = second << 16 | first
    return (1 + (word >> 15 & 31), 1 + (word >> 20 & 31)) if word & 0xFE00407F == 0x02004033 else None


class Board(NamedTuple):
    qemu: str
    input_address: int
    # The places of the operands among the registers, if two halfwords are a division.
    division: Callable[[int, int], tuple[int, int] | None]
    # What finds the registers in QEMU's log, how many there are, and the place of the program counter.
    register_pattern: bytes
    registers: int
    counter: int


# By the machine in the header of an ELF file.
BOARDS = {
    40: Board("qemu-system-arm -M mps2-an386", 0x20040000, thumb_division, rb"R\d\d=([0-9a-f]{8})", 16, 15),
    243: Board(
        "qemu-system-riscv32 -M virt -cpu rv32,f=off,d=off -bios none",
        0x80140000,
        riscv_division,
        rb"(?: pc|x\d+/\w+) +([0-9a-f]{8})",
        33,
        0,
    ),
}


def board_of(elf: str) -> Board:
    with open(elf, "rb") as image:
        return BOARDS[struct.unpack_from("<H", image.read(20), 18)[0]]


def run(elf, subject, secret, flags, read_log):
    """The words that the probe writes, and what read_log makes of QEMU's log."""
    with tempfile.NamedTemporaryFile() as loaded, tempfile.TemporaryFile() as output:
        loaded.write(struct.pack(f"<{1 + SECRET_WORDS}I", subject, *secret))
        loaded.flush()
        board = board_of(elf)
        machine = f"timeout 600 {board.qemu} -display none -nic none -semihosting-config enable=on,target=native"
        loader = f"loader,file={loaded.name},addr={board.input_address},force-raw=on"
        command = [*machine.split(), "-kernel", elf, "-device", loader, *flags]
        with subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE) as qemu:
            summary = read_log(qemu.stderr)
        assert qemu.returncode == 0, "the probe failed"
        output.seek(0)
        return [word for (word,) in struct.iter_unpack("<I", output.read())], summary


def blocks(log):
    """The number of executed blocks, and a hash of their addresses."""
    count, digest = 0, hashlib.sha256()
    while text := log.read(1 << 20) + log.readline():
        addresses = re.findall(rb"/([0-9a-f]+)/[0-9a-f]+/[0-9a-f]+\]", text)
        count += len(addresses)
        digest.update(b"".join(addresses))
    return count, digest.hexdigest()


def division_sites(elf):
    """The operand registers at each address whose bits are those of a division."""
    image, sites, division = open(elf, "rb").read(), {}, board_of(elf).division
    (table,), (entry_size, entries) = struct.unpack_from("<I", image, 28), struct.unpack_from("<HH", image, 42)
    for entry in range(entries):
        kind, offset, address, _, size, _, flags = struct.unpack_from("<7I", image, table + entry * entry_size)
        for at in range(0, size - 2, 2) if kind == 1 and flags & 1 else ():
            if places := division(*struct.unpack_from("<HH", image, offset + at)):
                sites[address + at] = places
    return sites


def operands(log: Iterable[bytes], board: Board, sites: dict[int, tuple[int, int]]) -> tuple[int, str]:
    """The number of executed divisions, and a hash of their operands."""
    count, digest, registers = 0, hashlib.sha256(), []
    for line in log:
        registers += re.findall(board.register_pattern, line)
        if len(registers) == board.registers:
            places = (board.counter, *sites[int(registers[board.counter], 16)])
            digest.update(b"".join(registers[place] for place in places))
            count, registers = count + 1, []
    return count, digest.hexdigest()


def multiply(a, b, low, modulus):
    top = a[1] * b[1]
    return (a[0] * b[0] - top * low[0]) % modulus, (a[0] * b[1] + a[1] * b[0] - top * low[1]) % modulus


def evaluate(polynomial, x, low, modulus):
    value = (0, 0)
    for coefficient in reversed(polynomial):
        value = tuple((u + v) % modulus for u, v in zip(multiply(value, x, low, modulus), coefficient))
    return value


def points(h, f, low, p):
    """The number of points of y² + h·y = x³ + f over the field of p² elements."""
    field = list(itertools.product(range(p), repeat=2))

    def left(x, y):
        return evaluate([(0, 0), evaluate(h, x, low, p), (1, 0)], y, low, p)

    return 1 + sum(left(x, y) == evaluate([*f, (1, 0)], x, low, p) for x in field for y in field)


def are_right_counts(secret, output):
    """For secrets that give smooth curves."""
    pairs = list(zip(secret[::2], secret[1::2]))
    return output[:4] == [1, points([], pairs[:3], TERNARY, 3), 1, points(pairs[3:5], pairs[:3], BINARY, 2)]


def are_right_elements(secret, output):
    """For secrets that give a unit."""
    modulus = 3**DIGITS

    def elements(words, count):
        def number(index):
            return sum(word << 32 * i for i, word in enumerate(words[LIMBS * index :][:LIMBS]))

        return [(number(2 * index), number(2 * index + 1)) for index in range(count)]

    (a, b), (product, inverse, conjugate, shifted) = elements(secret, 2), elements(output[1:], 4)
    (typed,) = elements(output[-1 - 2 * LIMBS :], 1)
    return (
        output[0] == 1
        and product == multiply(a, b, TERNARY, modulus)
        and multiply(a, inverse, TERNARY, modulus) == (1, 0)
        and conjugate == evaluate([(a[0], 0), (a[1], 0)], (-2, -1), TERNARY, modulus)
        and shifted == tuple(c % modulus // 3**33 for c in a)
        and typed == tuple((x - y - z) % modulus for x, y, z in zip(a, b, product))
    )


def timed_checks(elf, secrets):
    # At 64 ns for each instruction, one more instruction always shows on the board's clock.
    # The probe's last word is that time, in units of 8 ns.
    counts, layers, leaks = (
        [run(elf, subject, secret, ["-icount", "6,sleep=off"], lambda log: log.read())[0] for secret in secrets]
        for subject in (WHOLE_COUNTS, LAYERS, LEAKY_BRANCH)
    )
    for name, outputs in [("counts", counts), ("layers", layers)]:
        ticks = {output[-1] for output in outputs}
        yield f"{name}: the same {max(ticks) // 8} instructions for each secret", len(ticks) == 1
    yield "other numbers of instructions in the control", len({output[-1] for output in leaks}) > 1
    yield "right counts", all(all(map(are_right_counts, secrets[:-1], each)) for each in (counts, layers))
    yield "right elements", all(map(are_right_elements, secrets[:-1], (output[4:] for output in layers)))
    yield "no result for singular curves or for 1/0", not any(counts[-1][:4:2] + layers[-1][:5:2])


def traced_checks(elf, secrets):
    sites = division_sites(elf)
    # Later versions of QEMU have another name for making each instruction a block.
    is_old = b"-singlestep" in subprocess.check_output([board_of(elf).qemu.split()[0], "-help"])
    stepping = ["-singlestep"] if is_old else ["-accel", "tcg,one-insn-per-tb=on"]
    at_divisions = [*stepping, "-d", "cpu,nochain", "-dfilter", ",".join(f"{site:#x}+1" for site in sites)]
    for name, control, flags, read_log in [
        ("divisions", LEAKY_DIVISION, at_divisions, lambda log: operands(log, board_of(elf), sites)),
        ("blocks", LEAKY_BRANCH, ["-d", "exec,nochain"], blocks),
    ]:
        traces, leaks = (
            {run(elf, what, secret, flags, read_log)[1] for secret in secrets} for what in (LAYERS, control)
        )
        yield f"layers: the same {max(traces)[0]} {name} for each secret", len(traces) == 1
        yield f"other {name} in the control", len(leaks) > 1


def main(elf, option=None):
    secrets = [[rng.getrandbits(32) for _ in range(SECRET_WORDS)] for rng in map(random.Random, (3, 5))]
    secrets.append([0] * SECRET_WORDS)
    traced = () if option == "--quick" else traced_checks(elf, secrets[1:])
    outcomes = []
    for name, passed in itertools.chain(timed_checks(elf, secrets), traced):
        print(f"{name}: {'ok' if passed else 'FAILED'}", flush=True)
        outcomes.append(passed)
    print(f"traces: {outcomes.count(True)} passed, {outcomes.count(False)} failed")
    return not all(outcomes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
