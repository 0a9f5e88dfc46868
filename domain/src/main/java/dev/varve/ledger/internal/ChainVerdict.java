package dev.varve.ledger.internal;

import dev.varve.ledger.Verification;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link Verification} as a value. */
public record ChainVerdict(long verified, OptionalLong firstBadSeq, @Nullable String problem)
    implements Verification {}
