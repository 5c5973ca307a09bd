package org.clocktwin.internal.connectors.influx;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import okhttp3.Response;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;
import org.jspecify.annotations.Nullable;

/** Reads what went wrong, and what to do about it, from an answer that is no success. */
final class Diagnosis {
    private static final int MAX_BYTES = 16_384;
    private static final int MAX_CHARACTERS = 600;

    /** InfluxDB 3 Core words its refusal of a long range of time in several ways, all with these words. */
    private static final String FILE_LIMIT = "file limit";

    private static final Pattern NO_DATABASE = Pattern.compile("(?i)database (\\S+ )?not found");
    private static final Duration MAX_WAIT = Duration.ofHours(1);

    private Diagnosis() {}

    static InfluxFailure of(Response answer, Destination destination, InfluxCredentials credentials)
            throws IOException {
        int status = answer.code();
        String said = credentials.maskedIn(reason(answer.peekBody(MAX_BYTES).string()));
        String facts = "InfluxDB answered " + status + (said.isEmpty() ? "" : " (" + shortened(said) + ")");
        if (said.contains(FILE_LIMIT)) {
            return new InfluxFailure(Reaction.NARROW, facts);
        }
        // Version 1 answers this with 500, and some later ones with 400.
        if (said.contains("retention policy not found")) {
            return mend(facts, "create that retention policy, or name another");
        }
        if (status == 401 || status == 403 || said.startsWith("Authorization header was malformed")) {
            return mend(
                    facts,
                    "give credentials that may use " + destination.database() + " in " + InfluxCredentials.SOURCES);
        }
        if (status == 404) {
            return mend(facts, creation(destination));
        }
        if (status == 400 || status == 413 || status == 422) {
            return new InfluxFailure(Reaction.SPLIT, facts);
        }
        if (status == 408 || status == 429 || status >= 500) {
            return new InfluxFailure(Reaction.WAIT, facts, retryAfter(answer.header("Retry-After"), Instant.now()));
        }
        return mend(
                facts, "check that " + destination.url() + " is InfluxDB itself, and not a login page or a redirect");
    }

    /** A failure that version 1's query interface reports inside an answer of 200. */
    static InfluxFailure ofQuery(String said, Destination destination) {
        String facts = "InfluxDB refused a query (" + shortened(said) + ")";
        if (NO_DATABASE.matcher(said).find()) {
            String mapping =
                    destination.isVersion1() ? "" : ". If it exists, let InfluxQL know it with: influx v1 dbrp create";
            return mend(facts, creation(destination) + mapping);
        }
        return new InfluxFailure(said.contains(FILE_LIMIT) ? Reaction.NARROW : Reaction.MEND, facts);
    }

    /** The header holds seconds or a date. */
    static Duration retryAfter(@Nullable String header, Instant now) {
        if (header == null) {
            return Duration.ZERO;
        }
        try {
            Duration wait = header.matches("\\d{1,12}")
                    ? Duration.ofSeconds(Long.parseLong(header))
                    : Duration.between(
                            now,
                            ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                                    .toInstant());
            return wait.isNegative() ? Duration.ZERO : Collections.min(List.of(wait, MAX_WAIT));
        } catch (DateTimeParseException unreadable) {
            return Duration.ZERO;
        }
    }

    private static String creation(Destination destination) {
        return destination.isVersion1()
                ? "check the address, or run CREATE DATABASE \""
                        + destination.database().split("/", 2)[0] + "\" there (version 3: influxdb3 create database)"
                : "check the address and the organization, or create the bucket " + destination.database();
    }

    private static InfluxFailure mend(String facts, String reaction) {
        return new InfluxFailure(Reaction.MEND, facts + ": " + reaction);
    }

    /** Version 1 gives an "error", 2 a "message", and 3 either, or plain text. A proxy's web page is no reason. */
    private static String reason(String body) {
        try {
            JsonNode json = InfluxConnection.JSON.readTree(body);
            if (json.isObject()) {
                String ofLine = json.findPath("error_message").asText();
                return json.path(json.has("message") ? "message" : "error").asText()
                        + (ofLine.isEmpty() ? "" : ": " + ofLine);
            }
            return body;
        } catch (IOException notJson) {
            return body.stripLeading().startsWith("<") ? "" : body;
        }
    }

    private static String shortened(String text) {
        String line = text.replaceAll("\\p{Cntrl}+", " ").strip();
        int half = MAX_CHARACTERS / 2;
        return line.length() <= MAX_CHARACTERS
                ? line
                : line.substring(0, half) + " … " + line.substring(line.length() - half);
    }
}
