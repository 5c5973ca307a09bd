package org.clocktwin.internal.dashboards.plot;

import static org.clocktwin.internal.dashboards.plot.Markup.escape;
import static org.clocktwin.internal.dashboards.plot.Markup.fill;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Lays out one plot: the title, the frame with its axes, and the legend below. */
final class Drawing {
    private static final int WIDTH = 560;
    private static final int TOP = 32;
    private static final int FRAME_HEIGHT = 260;
    private static final int RIGHT_MARGIN = 16;
    private static final int LEGEND_TOP = TOP + FRAME_HEIGHT + 58;
    private static final int LEGEND_ROW = 18;
    private static final int SWATCH = 22;
    /** An estimate: the reader's font is not known. */
    private static final double CHARACTER_WIDTH = 6.6;

    private final String title;
    private final List<Layer> layers;
    private final Map<String, Integer> pens;
    private final Canvas canvas;
    private final StringBuilder body = new StringBuilder();

    Drawing(String title, Scale xScale, Scale yScale, List<Layer> layers, Map<String, Integer> pens) {
        this.title = title;
        this.layers = layers.stream()
                .sorted(Comparator.comparing(layer -> layer.kind != Layer.Kind.BAND))
                .toList();
        this.pens = pens;
        int widestTick = yScale.ticks().stream()
                .mapToInt(tick -> tick.label().length())
                .max()
                .orElse(0);
        double left = Math.ceil(34 + CHARACTER_WIDTH * Math.max(5, widestTick));
        canvas = new Canvas(xScale, yScale, left, TOP, WIDTH - RIGHT_MARGIN - left, FRAME_HEIGHT);
    }

    String toSvg() {
        body.append(fill(
                "<text x=\"%.0f\" y=\"20\" font-size=\"14\" font-weight=\"bold\">%s</text>",
                canvas.left(), escape(title)));
        drawAxes();
        // A nested svg clips without an id, which two plots of one page could share.
        String frame = Canvas.at(canvas.left(), TOP) + " " + Canvas.at(canvas.width(), FRAME_HEIGHT);
        body.append(fill(
                "<svg x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"%d\" viewBox=\"%s\">",
                canvas.left(), TOP, canvas.width(), FRAME_HEIGHT, frame));
        layers.forEach(layer -> body.append(canvas.draw(layer, pen(layer))));
        body.append("</svg>\n");
        int height = drawLegend();
        return fill(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\" role=\"img\" aria-label=\"%s\""
                        + " font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"#1b2028\">\n"
                        + "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>",
                WIDTH, height, escape(title), body);
    }

    private void drawAxes() {
        double bottom = TOP + FRAME_HEIGHT;
        for (Scale.Tick tick : canvas.xScale().ticks()) {
            double x = canvas.x(tick.value());
            gridLine("M" + Canvas.at(x, TOP) + "V" + bottom, tick);
            text(x, bottom + 16, "middle", tick.label());
        }
        for (Scale.Tick tick : canvas.yScale().ticks()) {
            double y = canvas.y(tick.value());
            gridLine("M" + Canvas.at(canvas.left(), y) + "h" + canvas.width(), tick);
            text(canvas.left() - 6, y + 4, "end", tick.label());
        }
        body.append(fill(
                "<rect x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"%d\" fill=\"none\" stroke=\"#5b6470\"/>",
                canvas.left(), TOP, canvas.width(), FRAME_HEIGHT));
        text(
                canvas.left() + canvas.width() / 2,
                bottom + 35,
                "middle",
                canvas.xScale().label());
        body.append("<g transform=\"rotate(-90)\">");
        text(-TOP - FRAME_HEIGHT / 2.0, 16, "middle", canvas.yScale().label());
        body.append("</g>\n");
    }

    /** Gives the height of the whole drawing. */
    private int drawLegend() {
        List<String> labels = Stream.concat(
                        pens.keySet().stream(), layers.stream().map(layer -> layer.label))
                .filter(label -> !label.isEmpty() && layers.stream().anyMatch(layer -> layer.label.equals(label)))
                .distinct()
                .toList();
        double x = canvas.left();
        int y = LEGEND_TOP;
        for (String label : labels) {
            double width = SWATCH + 18 + CHARACTER_WIDTH * label.length();
            if (x > canvas.left() && x + width > WIDTH) {
                x = canvas.left();
                y += LEGEND_ROW;
            }
            for (Layer layer : layers) {
                if (layer.label.equals(label)) {
                    body.append(swatch(layer, x, y - 4));
                }
            }
            text(x + SWATCH + 5, y, "start", label);
            x += width;
        }
        return labels.isEmpty() ? LEGEND_TOP - 14 : y + 10;
    }

    private String swatch(Layer layer, double x, double y) {
        Pen pen = pen(layer);
        return switch (layer.kind) {
            case BAND -> pen.fill("M" + Canvas.at(x, y - 5) + "h" + SWATCH + "v10h-" + SWATCH + "z", 0.22);
            case CLOUD -> pen.faint("M" + Canvas.at(x + SWATCH / 2.0, y - 5) + "v10");
            case RING -> pen.ring(x + SWATCH / 2.0, y);
            case POINTS -> pen.fill("M" + Canvas.at(x + SWATCH / 2.0, y) + pen.markerPath(), 1);
            case LINE, DASHED_LINE, HORIZONTAL, VERTICAL ->
                pen.stroke("M" + Canvas.at(x, y) + "h" + SWATCH, layer.kind != Layer.Kind.LINE);
        };
    }

    private Pen pen(Layer layer) {
        return layer.isGuide() ? Pen.GUIDE : Pen.number(pens.getOrDefault(layer.label, 0));
    }

    private void gridLine(String path, Scale.Tick tick) {
        body.append(fill("<path d=\"%s\" stroke=\"%s\"/>", path, tick.label().isEmpty() ? "#f1f2f5" : "#dfe2e7"));
    }

    private void text(double x, double y, String anchor, String text) {
        if (!text.isEmpty()) {
            body.append(fill("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escape(text)));
        }
    }
}
