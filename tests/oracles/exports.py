"""Macaulay2, Singular, PARI/GP and SymPy read what crt saves, and find the same value at a point: exports.py CRT."""

import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

WHEEL = "poly(K4(1,2,3,5) cres K4(1,3,4,5) on 1--3)"
CASES = [
    f"{WHEEL} + (x[1,2] + x[6,7] + x[1,7] + 1)^9",
    "(x[1,2]/3 - 2^70*I + lambda*f - R^2/7 + ring*x + x_1_2*theta + 1/2)^3",
    "3^10000*x^2/5 - x",
    r"""(x[0,"a"] - x["a","b c"]*x[0,2^40] + x["coding: hex\n*) }","a'\\\""]/3 + x["1","2"]*x[1,2] + x)^3""",
    "x^40000 - 1",
    "-1/2",
    "0",
]


def run(command, text=""):
    return subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE, check=True).stdout


def macaulay2(path, name, point):
    # The names are taken already: x by a ring, the others by numbers.
    taken = "QQ[x];" + "".join(f"{variable} = 5;" for variable in point if variable[0] != "x")
    value = f"sub({name}, matrix(QQ, {{{{{', '.join(map(str, point.values()))}}}}}))" if point else name
    script = path.with_name("session.m2")
    script.write_text(f'{taken}\nload "{path}";\nprint toString {value};\n')
    return run(["M2", "--script", str(script)])


def singular(path, name, point):
    steps = "".join(f"{name} = subst({name}, {variable}, {value});\n" for variable, value in point.items())
    return run(["Singular", "--quiet", "--no-rc", "--no-tty"], f'< "{path}";\n{steps}print({name});\nquit;\n')


def pari(path, name, point):
    taken = "".join(f"{variable} = 5;" for variable in point)
    call = f"substvec({name}, [{','.join(point)}], {list(point.values())})"
    return run(["gp", "--quiet", "--fast", "-s", "100M"], f'{taken}read("{path}");\nprint({call})\n')


def sympy(path, name, point):
    scope = {}
    exec(path.read_text(), scope)
    return str(scope[name].xreplace({scope[key]: value for key, value in point.items()}) if point else scope[name])


def check(crt, case, folder):
    systems = {"m2": macaulay2, "sing": singular, "gp": pari, "py": sympy}
    saves = "".join(f"save(p, '{folder}/p.{extension}')\n" for extension in systems)
    script = f"""var I, lambda, f, R, ring, x_1_2, theta
        let p = {case}
        let vs = variables(p)
        {saves}
        for v in vs {{ print(v) }}
        let value = p
        for i in 0..len(vs) {{ value = subs(value, {{vs[i]: i^2 + 2}}) }}
        print(value)"""
    *variables, value = run([crt, "--quiet", "--no-cache"], script).splitlines()
    for extension, system in systems.items():
        path = folder / f"p.{extension}"
        text = path.read_text()
        renamed = {old: new for new, old in re.findall(r"(\w+) stands for the symbol (\w+)", text)}
        of_names = iter(re.findall(r"(\w+) stands for x\[", text))
        renamed |= {v: next(of_names) for v in variables if '"' in v}
        names = [renamed.get(v) or re.sub(r"x\[(\d+),(\d+)\]", r"x_\1_\2", v) for v in variables]
        answer = system(path, re.search(r"(f0*) = \(", text)[1], {name: i**2 + 2 for i, name in enumerate(names)})
        assert Fraction(answer.strip()) == Fraction(value), f"{system.__name__} disagrees on {case}"


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        for case in CASES:
            check(sys.argv[1], case, Path(scratch))
    print(f"Macaulay2, Singular, PARI/GP and SymPy agree on {len(CASES)} exports")
