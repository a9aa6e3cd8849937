"""The Python API: a grey scale and then a file, from a print to a projected slide."""

from pathlib import Path

import numpy as np

from colorpipe import Options, Pipeline, load_profile, render_file

greys = np.linspace(0, 1, 6)[:, None] * np.ones(3)
for model in ("ciecam16", "rlab"):
    to_slide = Pipeline(load_profile("print"), load_profile("slide"), Options(model=model))
    print(f"{model:9}", np.round(to_slide(greys)[:, 1] * 255))

render_file(Path(__file__).parent / "still-life.jpg", "slide.png", "slide", source="print")
