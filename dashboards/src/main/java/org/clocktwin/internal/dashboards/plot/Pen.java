package org.clocktwin.internal.dashboards.plot;

import java.util.List;

/** A colour of Okabe and Ito's palette, which colour-blind readers tell apart, and a marker shape for grey print. */
record Pen(String colour, String markerPath) {
    static final Pen GUIDE = new Pen("#5b6470", "");

    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");
    private static final List<String> MARKERS = List.of(
            "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
            "m-2.7-2.7h5.4v5.4h-5.4z",
            "m0-3.8l3.5 6.2h-7z",
            "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
            "m0 3.8l3.5-6.2h-7z");

    static Pen number(int index) {
        return new Pen(COLOURS.get(index % COLOURS.size()), MARKERS.get(index % MARKERS.size()));
    }

    String stroke(String path, boolean dashed) {
        return Markup.fill(
                "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" stroke-linejoin=\"round\"%s/>",
                path, colour, dashed ? " stroke-dasharray=\"6 4\"" : "");
    }

    String faint(String path) {
        return Markup.fill(
                "<path d=\"%s\" stroke=\"%s\" stroke-width=\"1.8\" stroke-linecap=\"round\" opacity=\"0.35\"/>",
                path, colour);
    }

    String ring(double x, double y) {
        return stroke("M" + Canvas.at(x, y) + "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", false);
    }

    String fill(String path, double opacity) {
        return Markup.fill("<path d=\"%s\" fill=\"%s\" fill-opacity=\"%.2f\"/>", path, colour, opacity);
    }
}
