package org.clocktwin.internal.estimation.fit.cycles;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Set;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.FieldWriter;
import org.clocktwin.internal.cycle.OtherField;
import org.jspecify.annotations.Nullable;

/**
 * Holds cycles in about 50 bytes each, a tenth of what their objects take, so that a month of them fits in memory.
 * Each {@link #get} builds a new cycle. What a fit has no use for is dropped: echoed columns, the raw signals behind the
 * atom number, and the id of a cycle that has a time.
 */
public final class PackedCycles extends AbstractList<Cycle> implements RandomAccess {
    private static final int CHUNK_BYTES = 1 << 16;
    private static final int MAX_CYCLE_BYTES = 1 << 10;
    private static final int BYTES_PER_TEXT = 120;
    private static final byte END = -1;
    private static final Field[] FIELDS = Field.values();
    private static final Set<Field> DROPPED = EnumSet.of(Field.GROUND, Field.EXCITED, Field.BACKGROUND);

    /** Logged numbers seldom have more than six decimals, and are then stored as whole millionths. */
    private static final double MILLION = 1e6;

    private static final long NOT_IN_MILLIONTHS = -1;

    private final List<ByteBuffer> chunks = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private final Map<String, Integer> textNumbers = new HashMap<>();
    private long[] starts = new long[64];
    private int size;

    @Override
    public int size() {
        return size;
    }

    /** About how much of the heap these cycles take. */
    public long bytes() {
        return (long) chunks.size() * CHUNK_BYTES
                + (long) starts.length * Long.BYTES
                + (long) texts.size() * BYTES_PER_TEXT;
    }

    @Override
    public boolean add(Cycle cycle) {
        if (chunks.isEmpty() || chunks.get(chunks.size() - 1).remaining() < MAX_CYCLE_BYTES) {
            chunks.add(ByteBuffer.allocate(CHUNK_BYTES));
        }
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, size + size / 4);
        }
        ByteBuffer out = chunks.get(chunks.size() - 1);
        starts[size++] = (long) (chunks.size() - 1) * CHUNK_BYTES + out.position();
        cycle.writeTo(new Packer(out, cycle.timing().isKnown()));
        out.put(END);
        return true;
    }

    @Override
    public Cycle get(int index) {
        long start = starts[Objects.checkIndex(index, size)];
        ByteBuffer in = chunks.get((int) (start / CHUNK_BYTES)).duplicate().position((int) (start % CHUNK_BYTES));
        FieldValues values = new FieldValues();
        for (byte tag = in.get(); tag != END; tag = in.get()) {
            Field field = FIELDS[tag];
            switch (field.type()) {
                case TEXT -> values.text(field, texts.get((int) readVarint(in)));
                case FLAG -> values.flag(field, in.get() != 0);
                case TIME -> values.time(field, Instant.ofEpochSecond(readVarint(in), readVarint(in)));
                case NUMBER -> {
                    long millionths = readVarint(in);
                    values.number(field, millionths == NOT_IN_MILLIONTHS ? in.getDouble() : millionths / MILLION);
                }
                case DECIMAL -> {
                    byte[] digits = new byte[in.get()];
                    in.get(digits);
                    values.decimal(field, new BigDecimal(new BigInteger(digits), (int) readVarint(in)));
                }
            }
        }
        return values.toCycle();
    }

    /** Seven bits to a byte, with the sign in the lowest bit, as in Protocol Buffers. */
    private static void writeVarint(ByteBuffer out, long value) {
        long bits = (value << 1) ^ (value >> 63);
        for (; (bits & ~0x7fL) != 0; bits >>>= 7) {
            out.put((byte) (bits | 0x80));
        }
        out.put((byte) bits);
    }

    private static long readVarint(ByteBuffer in) {
        long bits = 0;
        byte next = -1;
        for (int shift = 0; next < 0; shift += 7) {
            next = in.get();
            bits |= (next & 0x7fL) << shift;
        }
        return (bits >>> 1) ^ -(bits & 1);
    }

    private final class Packer implements FieldWriter {
        private final ByteBuffer out;
        private final boolean hasTime;

        Packer(ByteBuffer out, boolean hasTime) {
            this.out = out;
            this.hasTime = hasTime;
        }

        @Override
        public void text(Field field, @Nullable String value) {
            if (value != null && !(field == Field.ID && hasTime)) {
                writeVarint(tagged(field), textNumbers.computeIfAbsent(value, text -> {
                    texts.add(text);
                    return texts.size() - 1;
                }));
            }
        }

        @Override
        public void number(Field field, @Nullable Double value) {
            if (value != null && !DROPPED.contains(field)) {
                long millionths = Math.round(value * MILLION);
                if (millionths / MILLION == value && millionths != NOT_IN_MILLIONTHS) {
                    writeVarint(tagged(field), millionths);
                } else {
                    writeVarint(tagged(field), NOT_IN_MILLIONTHS);
                    out.putDouble(value);
                }
            }
        }

        @Override
        public void decimal(Field field, @Nullable BigDecimal value) {
            if (value != null) {
                BigDecimal rounded = value.round(MathContext.DECIMAL128);
                byte[] digits = rounded.unscaledValue().toByteArray();
                writeVarint(tagged(field).put((byte) digits.length).put(digits), rounded.scale());
            }
        }

        @Override
        public void flag(Field field, @Nullable Boolean value) {
            if (value != null) {
                tagged(field).put((byte) (value ? 1 : 0));
            }
        }

        @Override
        public void time(Field field, @Nullable Instant value) {
            if (value != null) {
                writeVarint(tagged(field), value.getEpochSecond());
                writeVarint(out, value.getNano());
            }
        }

        @Override
        public void other(OtherField field) {}

        @SuppressWarnings("EnumOrdinal") // These bytes never leave the process.
        private ByteBuffer tagged(Field field) {
            return out.put((byte) field.ordinal());
        }
    }
}
