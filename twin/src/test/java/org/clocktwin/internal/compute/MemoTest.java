package org.clocktwin.internal.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class MemoTest {
    @Test
    void eachMemoKeepsItsOwnValues() {
        int[] computed = {0};
        Function<String, Integer> count = key -> ++computed[0];
        Memo<String, Integer> one = new Memo<>();
        Memo<String, Integer> other = new Memo<>();

        assertThat(one.get("site", count)).isEqualTo(1);
        assertThat(other.get("site", count)).isEqualTo(2);
        assertThat(one.get("site", count)).isEqualTo(1);
    }

    @Test
    void aFailureIsNotRemembered() {
        AtomicBoolean isHeapFull = new AtomicBoolean(true);
        ParallelMemo<Integer, Integer> squares = new ParallelMemo<>(Runnable::run, key -> {
            if (isHeapFull.get()) {
                throw new OutOfMemoryError("made up");
            }
            return key * key;
        });
        assertThatThrownBy(() -> squares.computeAll(List.of(2, 3, 4), Progress.SILENT, "squaring"))
                .hasMessage("made up");

        isHeapFull.set(false);
        assertThat(List.of(squares.get(2), squares.get(3), squares.get(4))).containsExactly(4, 9, 16);
    }
}
