package org.clocktwin.internal.dashboards.html;

import static org.clocktwin.internal.dashboards.plot.Markup.escape;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.text.Shipped;

/** A page built from top to bottom. It takes only text, which it escapes, and it loads nothing and runs nothing. */
public final class HtmlPage {
    private final String title;
    private final StringBuilder body = new StringBuilder();

    public HtmlPage(String title) {
        this.title = title;
        element("h1", title);
    }

    /** A part without a title, for another page to {@link #include}. */
    public HtmlPage() {
        this.title = "";
    }

    public HtmlPage include(HtmlPage part) {
        return append(part.body.toString());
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

    /** The sentence that the page is about. */
    public HtmlPage result(String text) {
        return append("<p class=\"result\">" + escape(text) + "</p>\n");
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

    /** A table that a paper would print, with its LaTeX below it. */
    public HtmlPage tableToCopy(Table table) {
        return table(table).toCopy("This table as LaTeX", table.toLatex());
    }

    /** Folded text that one click selects whole. */
    public HtmlPage toCopy(String name, String text) {
        return append("<details class=\"copy\">")
                .element("summary", name)
                .code(text)
                .append("</details>\n");
    }

    /** Two abreast where there is room, each with links that save it and its data. */
    public HtmlPage figures(List<Figure> figures) {
        append("<div class=\"figures\">\n");
        for (Figure figure : figures) {
            Plot plot = figure.plot();
            String svg = plot.toSvg();
            String name = plot.title()
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^a-z0-9]+", "-")
                    .replaceAll("^-|-$", "");
            append("<figure>\n" + svg + "<figcaption>" + escape(figure.caption()) + " <span class=\"save\">Save: "
                    + download("SVG", name + ".svg", "image/svg+xml", svg) + " "
                    + download("CSV", name + ".csv", "text/csv", plot.toCsv()) + "</span></figcaption></figure>\n");
        }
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
                """.formatted(escape(title), Shipped.resource(HtmlPage.class, "page.css"), body);
    }

    /** The file is in the link itself, so saving it takes no script and no network. */
    private static String download(String text, String fileName, String mediaType, String content) {
        return "<a download=\"" + fileName + "\" href=\"data:" + mediaType + ";charset=utf-8;base64,"
                + Base64.getEncoder().encodeToString(content.getBytes(StandardCharsets.UTF_8)) + "\">" + text + "</a>";
    }

    private HtmlPage element(String tag, String text) {
        return append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
    }

    private HtmlPage append(String html) {
        body.append(html);
        return this;
    }
}
