"""A studio's own OpenColorIO configuration, with LUT files."""

import numpy as np

_CONFIG = """ocio_profile_version: 2
search_path: luts
roles: {default: AP0, aces_interchange: AP0, cie_xyz_d65_interchange: XYZ}
displays: {none: [!<View> {name: plain, colorspace: AP0}]}
view_transforms:
  - !<ViewTransform>
    name: plain
    from_scene_reference: !<BuiltinTransform> {style: UTILITY - ACES-AP0_to_CIE-XYZ-D65_BFD}
inactive_colorspaces: [Cubed]
display_colorspaces:
  - !<ColorSpace> {name: XYZ}
  - !<ColorSpace>
    name: Bright
    to_display_reference: !<GroupTransform>
      children:
        - !<ExponentTransform> {value: 3}
        - !<MatrixTransform> {matrix: [4.75228, 0, 0, 0, 0, 5, 0, 0, 0, 0, 5.44529, 0, 0, 0, 0, 1]}
colorspaces:
  - !<ColorSpace> {name: AP0}
  - !<ColorSpace>
    name: House Log
    aliases: [house]
    to_scene_reference: !<FileTransform> {src: house.spi1d, interpolation: linear}
  - !<ColorSpace>
    name: Cubed
    to_scene_reference: !<FileTransform> {src: mix.cube, interpolation: tetrahedral}
  - !<ColorSpace>
    name: ACEScct
    to_scene_reference: !<MatrixTransform> {matrix: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1]}
"""


def write_house_log(folder, grey=0.18):
    """Twelve stops, with `grey` in the middle."""
    light = "\n".join(f"{value:.9g}" for value in grey * 2 ** np.linspace(-6, 6, 1025))
    (folder / "luts/house.spi1d").write_text(f"Version 1\nFrom 0 1\nLength 1025\nComponents 1\n{{\n{light}\n}}\n")


def write_config(folder):
    (folder / "luts").mkdir(parents=True)
    write_house_log(folder)
    # Four times the light, and each channel leaks into the next.
    corners = np.indices((2, 2, 2)).reshape(3, -1)[::-1].T
    rows = "\n".join(" ".join(map(str, row)) for row in 3 * corners + np.roll(corners, 1, axis=1))
    (folder / "luts/mix.cube").write_text(f"LUT_3D_SIZE 2\n{rows}\n")
    (folder / "config.ocio").write_text(_CONFIG)
    return folder / "config.ocio"
