package org.clocktwin.internal.dashboards.html;

import static java.util.Objects.requireNonNull;
import static org.clocktwin.internal.dashboards.plot.Markup.escape;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** A page built from top to bottom. It takes only text, which it escapes, and it loads nothing and runs nothing. */
public final class HtmlPage {
    private final String title;
    private final StringBuilder body = new StringBuilder();

    public HtmlPage(String title) {
        this.title = title;
        element("h1", title);
    }

    public HtmlPage heading(String text) {
        return element("h2", text);
    }

    public HtmlPage subheading(String text) {
        return element("h3", text);
    }

    public HtmlPage paragraph(String text) {
        return element("p", text);
    }

    /** A paragraph that stands out. */
    public HtmlPage warning(String text) {
        return append("<p class=\"warning\">" + escape(text) + "</p>\n");
    }

    public HtmlPage code(String text) {
        return element("pre", text);
    }

    /** Names with their values. */
    public HtmlPage facts(List<Map.Entry<String, String>> facts) {
        append("<dl>\n");
        facts.forEach(fact -> element("dt", fact.getKey()).element("dd", fact.getValue()));
        return append("</dl>\n");
    }

    public HtmlPage table(Table table) {
        return append(table.toHtml());
    }

    /** Two abreast where there is room. */
    public HtmlPage figures(List<Figure> figures) {
        append("<div class=\"figures\">\n");
        figures.forEach(figure -> append("<figure>\n" + figure.plot().toSvg())
                .element("figcaption", figure.caption())
                .append("</figure>\n"));
        return append("</div>\n");
    }

    public String toHtml() {
        return """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>%s</title>
                <style>
                %s</style>
                </head>
                <body>
                %s</body>
                </html>
                """.formatted(escape(title), styleSheet(), body);
    }

    private HtmlPage element(String tag, String text) {
        return append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
    }

    private HtmlPage append(String html) {
        body.append(html);
        return this;
    }

    private static String styleSheet() {
        try (InputStream css = requireNonNull(HtmlPage.class.getResourceAsStream("page.css"))) {
            return new String(css.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
