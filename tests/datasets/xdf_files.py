"""Write XDF, which pyxdf only reads."""

import struct

NAMES = ["C3", "Cz", "C4"]


def chunk(tag, number, content):
    content = (
        struct.pack("<H", tag) + (b"" if number is None else struct.pack("<I", number)) + content
    )
    return struct.pack("<BI", 4, len(content)) + content


def stream(number, name, kind, rate, stamps, rows, offset=0.0, unit="microvolts"):
    """Write one stream of an XDF file, on a clock that is ``offset`` behind the recorder's."""
    text = isinstance(rows[0], str)
    channels = "".join(f"<channel><label>{n}</label><unit>{unit}</unit></channel>" for n in NAMES)
    header = (
        f"<info><name>{name}</name><type>{kind}</type><nominal_srate>{rate}</nominal_srate>"
        f"<channel_count>{1 if text else 3}</channel_count>"
        f"<channel_format>{'string' if text else 'double64'}</channel_format>"
        f"<desc>{'' if text else f'<channels>{channels}</channels>'}</desc></info>"
    )
    samples = struct.pack("<BI", 4, len(rows))
    for stamp, row in zip(stamps, rows):
        values = struct.pack("<BB", 1, len(row)) + row.encode() if text else row.tobytes()
        samples += struct.pack("<Bd", 8, stamp - offset) + values
    clocks = b"".join(
        chunk(4, number, struct.pack("<dd", t - offset, offset)) for t in (50, 55, 60)
    )
    return chunk(2, number, header.encode()) + chunk(3, number, samples) + clocks


START = b"XDF:" + chunk(1, None, b"<info><version>1.0</version></info>")
