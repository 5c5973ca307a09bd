package org.clocktwin.internal.cycle;

/**
 * A laboratory's own field, which the twin keeps and does not use.
 *
 * @param literal whether the text is a JSON number, boolean, array or object, to be written back without quotes
 */
public record OtherField(String name, String text, boolean literal) {}
