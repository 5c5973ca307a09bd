package org.clocktwin.internal.connectors.artiq;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes what sipyco's publisher would, in either version of PYON. */
record Publisher(int version) {

    String init(Map<String, ?> datasets) {
        String struct = datasets.entrySet().stream()
                .map(one -> pyon(one.getKey()) + ": " + dataset(one.getValue()))
                .collect(Collectors.joining(", "));
        return "{\"action\": \"init\", \"struct\": {" + struct + "}}";
    }

    String set(String name, Object value) {
        return "{\"action\": \"setitem\", \"path\": [], \"key\": " + pyon(name) + ", \"value\": " + dataset(value)
                + "}";
    }

    String append(String name, Object value) {
        return within(name, "append", "\"x\": " + pyon(value));
    }

    String mutate(String name, Object index, Object value) {
        return within(name, "setitem", "\"key\": " + pyon(index) + ", \"value\": " + pyon(value));
    }

    String pop(String name, int index) {
        return within(name, "pop", "\"i\": " + index);
    }

    String pyon(Object value) {
        if (value instanceof double[] array) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * array.length).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asDoubleBuffer().put(array);
            String base64 = Base64.getEncoder().encodeToString(bytes.array());
            return version == 1
                    ? "nparray((%d, ), \"<f8\", b\"%s\")".formatted(array.length, base64)
                    : "{\"__jsonclass__\":[\"nparray\",[[%d],\"<f8\",\"%s\"]]}".formatted(array.length, base64);
        }
        if (value instanceof Pyon.Call call) {
            String arguments = joined(call.arguments());
            return version == 1
                    ? call.name() + "(" + arguments + ")"
                    : "{\"__jsonclass__\":[\"" + call.name() + "\",[" + arguments + "]]}";
        }
        if (value instanceof List<?> list) {
            return "[" + joined(list) + "]";
        }
        if (value instanceof Double number && version == 1) {
            return number.toString()
                    .replace("NaN", "nan")
                    .replace("Infinity", "inf")
                    .replace('E', 'e');
        }
        return value instanceof String text
                ? JsonNodeFactory.instance.textNode(text).toString()
                : String.valueOf(value);
    }

    private String joined(List<?> values) {
        return values.stream().map(this::pyon).collect(Collectors.joining(", "));
    }

    private String within(String name, String action, String rest) {
        return "{\"action\": \"" + action + "\", \"path\": [" + pyon(name) + ", 1], " + rest + "}";
    }

    private String dataset(Object value) {
        String parts = "false, " + pyon(value) + ", {}";
        return version == 1 ? "(" + parts + ")" : "{\"__jsonclass__\":[\"tuple\",[[" + parts + "]]]}";
    }
}
