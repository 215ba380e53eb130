"""pdflatex compiles what `draw` writes, at the width that was asked for: tikz.py CRT."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

# Latin, Greek, punctuation, subscripts, superscripts, arrows, mathematical signs, and some that TeX lacks.
BLOCKS = [(0x20, 0x250), (0x370, 0x400), (0x1D00, 0x1F00), (0x2000, 0x2300), (0x410, 0x414), (0x4E2D, 0x4E30)]
CHARACTERS = "".join(f"\\u{{{code:x}}}" for low, high in BLOCKS for code in range(low, high))
SCRIPT = f"""
let characters = [c for c in "{CHARACTERS}"]
let captions = [join([characters[i] for i in 0..len(characters) if i % 40 == n], "") for n in 0..40]
let title = "λ₁ ≤ θ² \\\\end{{a}} 50%"
draw([1--2 + 2--3 for caption in captions], "text.tikz", captions = captions, columns = 1, title = title)
let close = {{1: [0, 0], 2: [0, 0], 3: [100, 1], 4: [50, 70]}}
draw(close, "plan.tikz", complete(4), labels = ["α₁", "$#&", "Malić"], width = "12cm")
draw(fit({{1--3: 4, 2--3: 5, 3--4: 1}}, anchors = {{1: [0, 0], 2: [5, 0]}}), "fit.tikz")
draw(K4(1,2,3,5) cres K4(1,3,4,5) on 1--3, "tree.tikz", width = "5cm")
draw([random_points(10) for n in 0..400], "grid.tex", wheel(9))
"""
DOCUMENT = r"""\documentclass{article}\usepackage{tikz}\begin{document}
\input{text.tikz}\input{fit.tikz}
\sbox0{\input{plan.tikz}\unskip}\typeout{width \the\wd0}
\sbox0{\input{tree.tikz}\unskip}\typeout{width \the\wd0}
\end{document}"""
POINTS_PER_CM = 72.27 / 2.54


def compiled(folder, name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert run.returncode == 0, run.stdout[-2000:]
    return run.stdout


def main():
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([Path(sys.argv[1]).resolve(), "-e", SCRIPT], cwd=folder, check=True)
        Path(folder, "all.tex").write_text(DOCUMENT)
        widths = [float(points) / POINTS_PER_CM for points in re.findall(r"width (\S+)pt", compiled(folder, "all.tex"))]
        assert [round(width, 1) for width in widths] == [12, 5], widths
        assert "(3 pages" in compiled(folder, "grid.tex")
    print("pdflatex compiles the pictures")


if __name__ == "__main__":
    main()
