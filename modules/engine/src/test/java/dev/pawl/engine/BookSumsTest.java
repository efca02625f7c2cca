package dev.pawl.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.core.Mark;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class BookSumsTest {
    private final BookSums sums = new BookSums(3);

    @Test
    void partsAreAddedInShardOrderHoweverTheyCome() {
        commit(2, 5, 1);
        commit(1, 5, -1e16);
        commit(0, 5, 1e16);
        assertThat(sums.drain()).extracting(BookTotal::value).containsExactly(1.0);
        assertThat(sums.drain()).isEmpty();
    }

    @Test
    void aPartCountsOnlyWithTheRestOfItsCommit() {
        commit(0, 1, 10);
        sums.offer(0, part(2, 20));
        assertThat(sums.drain()).extracting(BookTotal::value).containsExactly(10.0);
    }

    @Test
    void aBookGoesOutAgainWhenTheSlowestShardCatchesUp() {
        commit(0, 9, 10);
        sums.committed(1, new Mark(9, Instant.ofEpochSecond(9)));
        sums.committed(2, new Mark(4, Instant.ofEpochSecond(4)));
        assertThat(sums.drain()).extracting(BookTotal::sequence).containsExactly(4L);
        sums.committed(2, new Mark(9, Instant.ofEpochSecond(9)));
        assertThat(sums.drain()).containsExactly(part(9, 10));
    }

    @Test
    void aBookIsHeldBackOnlyByItsOwnLaggingTrades() {
        Mark heldBack = new Mark(4, Instant.ofEpochSecond(4));
        commit(0, 9, 10);
        commit(1, 9, 20);
        sums.offer(2, part(9, 30));
        sums.offer(2, new BookTotal("slow", "USD", heldBack.clock(), 4, 1, 0, Greeks.NONE, 1, 0));
        sums.committed(2, heldBack);
        assertThat(sums.drain()).extracting(BookTotal::sequence).containsExactly(9L, 4L);
    }

    private void commit(int shard, long sequence, double value) {
        sums.offer(shard, part(sequence, value));
        sums.committed(shard, new Mark(sequence, Instant.ofEpochSecond(sequence)));
    }

    private static BookTotal part(long sequence, double value) {
        return new BookTotal("desk", "USD", Instant.ofEpochSecond(sequence), sequence, value, 0, Greeks.NONE, 1, 0);
    }
}
