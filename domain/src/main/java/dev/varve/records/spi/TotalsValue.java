package dev.varve.records.spi;

import dev.varve.records.Row;
import dev.varve.records.Totals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Implements {@link Totals}. */
public record TotalsValue(
    @Nullable Object group, long count, Row sums, Row minimums, Row maximums, List<Totals> groups)
    implements Totals {}
