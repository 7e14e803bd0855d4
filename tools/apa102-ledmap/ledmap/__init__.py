# SPDX-License-Identifier: GPL-2.0-only
"""The parts of apa102-ledmap.

A place is an LED's position along the chain, and an index is a pixel's
position in a frame. Each format becomes a Shape, which is what the driver
wants: the index of the pixel that each place shows.

    main         the command line
    formats      reads a file, and tells its format
    wled         ledmap.json
    gaps         WLED's gap file
    coordinates  a position for each LED, as in [x, y] or {"x": 0, "y": 0}
    table        the same as lines, such as a spreadsheet's CSV
    xmodel       xLights' custom model
    grid         fits positions in any unit to a grid
    overlay      writes a Shape as properties, or as an overlay
    shape        what all of these share
"""
