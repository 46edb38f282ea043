"""Write `corpus/imports`: one small synthetic antenna in every format that `convert` reads.

Run `python corpus/make_imports.py [FOLDER]`. It does not use s1717. The antenna is horizontally
polarized at 14 GHz. Its gain is 40 dBi on axis, 2 dB less for each degree off it, and 30 dBi in a
marker lobe at +10 degrees of elevation (theta 10, phi 90). Cross-polar is 30 dB lower throughout.
"""

import cmath
import math
import sys
from pathlib import Path

from openpyxl import Workbook

SIGNED = range(-20, 21, 5)
THETAS = range(0, 21, 5)


def gain(theta, phi):
    return 30.0 if (theta, phi % 360) in ((10, 90), (-10, 270)) else 40.0 - 2 * abs(theta)


def ludwig(theta, phi, scale=1.0):
    x = cmath.rect(scale * 10 ** (gain(theta, phi) / 20), math.radians(25))
    return x, x * cmath.rect(10**-1.5, math.radians(40))


def spherical(theta, phi, scale=1.0):
    x, y = ludwig(theta, phi, scale)
    cos, sin = math.cos(math.radians(phi)), math.sin(math.radians(phi))
    return x * cos + y * sin, y * cos - x * sin


def parts(fields):
    return " ".join(f"{part: .9E}" for field in fields for part in (field.real, field.imag))


def db(field):
    return 20 * math.log10(abs(field))


def grasp():
    for phi in (0, 90):
        yield from ("Field data in cuts", f" -20.0 5.0 9 {phi}.0 1 1 2")
        yield from (parts(spherical(theta, phi)) for theta in SIGNED)


def hfss():
    yield from ("0 20 5", "0 360 5", "Frequencies 1", "Frequency 1.4e+10")
    yield from (parts(spherical(t, phi, 0.77)) for t in THETAS for phi in range(0, 361, 90))


def feko():
    yield from ("##File Type: Far field", "##File Format: 8", "** A synthetic antenna", "")
    yield from ("#Frequency:   1.40000000E+10", "#Coordinate System: Spherical")
    yield from ("#No. of Theta Samples: 5", "#No. of Phi Samples: 5", "#Result Type: Gain")
    yield "#No. of Header Lines: 1"
    yield '# "Theta" "Phi" "Re(Etheta)" "Im(Etheta)" "Re(Ephi)" "Im(Ephi)" "Gain(Theta)""Gain(Phi)""Gain(Total)"'  # noqa: E501
    for phi in range(0, 361, 90):
        for theta in THETAS:
            one, other = spherical(theta, phi)
            gains = (db(one), db(other), db(math.hypot(abs(one), abs(other))))
            yield f"{theta} {phi} {parts(spherical(theta, phi, 0.031))} " + " ".join(
                f"{value:.8E}" for value in gains
            )


def cst(unit, level):
    yield (
        f"Theta [deg.]  Phi   [deg.]  Abs({'E   ' if unit == 'V/m' else 'Gain'})[{unit:6}]   "
        f"Abs(Cross)[{unit:6}]  Phase(Cross)[deg.]  Abs(Copol)[{unit:6}]  Phase(Copol)[deg.]  "
        "Ax.Ratio[dB    ]"
    )
    yield "-" * 150
    for phi in (-90, 0):
        for theta in SIGNED:
            x, y = map(abs, ludwig(theta, phi))
            values = (level(math.hypot(x, y)), level(y), 65, level(x), 25, 33.8)
            yield f"{theta:8.3f} {phi:8.3f} " + " ".join(f"{value:12.3e}" for value in values)


def nsma():
    yield from ("REVNUM:,NSMA WG16.99.050", "ANTMAN:,Synthetic", "MODNUM:,A1 ! a comment")
    yield from ("GUNITS:,DBD/DBR", "MDGAIN:,37.85", "ANTWID:,0.85", "PATTYP:,typical")
    yield from ("NOFREQ:,1", "PATFRE:,14000", "NUMCUT:,4")
    for name, phi in (("AZ", 0), ("EL", 90)):
        for pair, below in (("H/H", 40), ("H/V", 70)):
            yield from (f"PATCUT:,{name}", f"POLARI:,{pair}", "NUPOIN:,9", "FSTLST:,-20,20")
            yield from (f"{theta},{gain(theta, phi) - below:.2f}," for theta in SIGNED)
    yield "ENDFIL:,EOF"


def hfss_long():
    yield '"Freq [GHz]","Phi [deg]","Theta [deg]","dB(GainL3Y) []","dB(GainL3X) []"'
    for phi in (-180, -90, 0, 90, 180):
        yield from (f"14,{phi},{t},{gain(t, phi) - 30},{gain(t, phi)}" for t in THETAS)


def hfss_wide():
    columns = [(name, phi, below) for name, below in (("X", 0), ("Y", 30)) for phi in (0, 90)]
    names = [f"\"GainL3{name} [] - Freq='14GHz' Phi='{phi}deg'\"" for name, phi, _ in columns]
    yield ",".join(['"Theta [deg]"', *names])
    for theta in SIGNED:
        powers = (10 ** ((gain(theta, phi) - below) / 10) for _, phi, below in columns)
        yield ",".join([str(theta), *(f"{power:.8g}" for power in powers)])


def table():
    yield from ("Synthetic antenna;;;;", "Measured at 14 GHz;;;;", ";;;;")
    yield "Angle (deg);Az co (dBm);Az cross (dBm);El co (dBm);El cross (dBm)"
    for theta in reversed(SIGNED):
        levels = (gain(theta, phi) - below for phi in (0, 90) for below in (62.5, 92.5))
        yield ";".join([str(theta), *(f"{level:.1f}".replace(".", ",") for level in levels)])


def columns():
    yield "# theta [rad]   phi [rad]   Cross-polar [dBi]   Co-polar [dBi]"
    for phi in (0, 90):
        for theta in SIGNED:
            angles = f"{math.radians(theta):9.5f} {math.radians(phi):9.5f}"
            yield f"{angles} {gain(theta, phi) - 30:7.2f} {gain(theta, phi):7.2f}"


def workbook(path):
    book = Workbook(write_only=True)
    for name, phi in (("Azimuth", 0), ("Elevation", 90)):
        page = book.create_sheet(name)
        page.append(["Angle (deg)", "Co-polar (dBi)", "Cross-polar (dBi)"])
        for theta in SIGNED:
            page.append([theta, gain(theta, phi), str(gain(theta, phi) - 30)])
    book.save(path)


def main(folder):
    files = {
        "grasp.cut": grasp(),
        "hfss.ffd": hfss(),
        "hfss-long.csv": hfss_long(),
        "hfss-wide.csv": hfss_wide(),
        "feko.ffe": feko(),
        "cst-dbi.txt": cst("dBi", db),
        "cst-power.txt": cst("", lambda field: field**2),
        "cst-volts.txt": cst("V/m", lambda field: 7.7 * field),
        "nsma.adf": nsma(),
        "range.csv": table(),
        "radians.dat": columns(),
    }
    folder.mkdir(exist_ok=True)
    for name, lines in files.items():
        (folder / name).write_bytes("\n".join([*lines, ""]).encode())
    workbook(folder / "range.xlsx")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "imports")
