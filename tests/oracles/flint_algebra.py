"""Compare random resultants, gcds and factorizations with FLINT: flint_algebra.py CRT [COUNT] [SEED]."""

import random
import subprocess
import sys

import flint

NAMES = ["a", "b", "c", "d", "e", "f"]
RING = flint.fmpz_mpoly_ctx.get(NAMES, "lex")
RATIONAL = flint.fmpq_mpoly_ctx.get(NAMES, "lex")


def polynomial(rng, variables, terms, degree):
    bits = rng.choice([2, 2, 10, 64, 100])
    exponents = [
        tuple(rng.randint(0, degree) if name in variables and rng.random() < 0.7 else 0 for name in NAMES)
        for _ in range(rng.randint(1, terms))
    ]
    return RING.from_dict({e: rng.randint(-(2**bits), 2**bits) for e in exponents})


def normalized(p):
    p = p.primitive()[1]
    return -p if p != 0 and p.leading_coefficient() < 0 else p


def resultant(rng, variables):
    degree = {1: 12, 2: 6, 3: 3}.get(len(variables), 2)
    f, g = (polynomial(rng, variables, 7, degree) for _ in range(2))
    if rng.random() < 0.1:
        common = polynomial(rng, variables, 2, 1)
        f, g = f * common, g * common
    var = rng.choice(variables)
    return f"resultant({f}, {g}, {var}) == {f.resultant(g, var)}"


def gcd(rng, variables):
    common, f, g = (polynomial(rng, variables, 5, 3) for _ in range(3))
    f, g = f * common ** rng.randint(0, 2), g * common
    # Two integers have their usual gcd.
    expected = f.gcd(g) if f.is_constant() and g.is_constant() else normalized(f.gcd(g))
    return f'gcd(poly("{f}"), {g}) == {expected}'


def has_factors(source, p):
    pairs = ", ".join(f"[normalize({f}), {k}]" for f, k in RATIONAL.from_dict(p.to_dict()).factor()[1])
    return f"same(factors({source}), [{pairs}])"


def factorization(rng, variables):
    p = RING.constant(1)
    for _ in range(rng.randint(1, 3)):
        p *= polynomial(rng, variables, 4, 2) ** rng.choice([1, 1, 1, 2, 3])
    return has_factors(p, p)


def factored_resultant(rng, variables):
    f, g, h = (polynomial(rng, variables, 5, 2 if len(variables) < 4 else 1) for _ in range(3))
    var = rng.choice(variables)
    return has_factors(f"({f * g}) res ({h}) on {var}", (f * g).resultant(h, var))


def main(crt, count="1000", seed="1"):
    rng = random.Random(int(seed))
    kinds = [resultant, gcd, factorization, factored_resultant]
    claims = [kind(rng, rng.sample(NAMES, rng.randint(1, 6))) for _ in range(int(count)) for kind in kinds]
    script = [
        f"var {', '.join(NAMES)}",
        "fn same(ours, theirs) { len(ours) == len(theirs) and all([pair in ours for pair in theirs]) }",
    ]
    answers = []
    for start in range(0, len(claims), 200):
        text = "\n".join(script + [f"print({claim})" for claim in claims[start : start + 200]])
        command = [crt, "--no-cache"]
        answers += subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=True).stdout.split()
    wrong = [claim for claim, answer in zip(claims, answers, strict=True) if answer != "true"]
    for claim in sorted(wrong, key=len)[:5]:
        print("differs from FLINT:", claim[:2000])
    print(f"{len(claims) - len(wrong)} passed, {len(wrong)} failed")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
