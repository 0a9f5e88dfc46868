package dev.varve.conformance.cli;

/** A mistake that a backend could make, and a property that must catch it. */
enum StoreFlaw {
  SIGNED_BYTE_ORDER("scansRangesBothWaysInByteOrder"),
  INCLUSIVE_RANGE_END("scansRangesBothWaysInByteOrder"),
  IGNORED_BYTE_LIMIT("scansRangesBothWaysInByteOrder"),
  SHORT_SCAN("scansLongRanges"),
  DROPPED_WRITE("behavesLikeASortedMap"),
  EMPTY_VALUE_AS_ABSENT("behavesLikeASortedMap"),
  BLIND_TO_OWN_WRITES("readsItsOwnWrites"),
  NO_SNAPSHOT("readsOneSnapshot"),
  DIRTY_READ("neverShowsAnUncommittedWrite"),
  NO_ROLLBACK("neverShowsAnUncommittedWrite"),
  OVERWRITABLE_LOG("takesOnlyNewKeysIntoTheLog"),
  LEAK_BETWEEN_PARTITIONS("keepsPartitionsApart"),
  IGNORED_PREFIX("keepsPrefixesApart"),
  TRUNCATED_VALUE("limitsKeysAndValuesExactly"),
  LOST_ON_CLOSE("survivesReopening"),
  NO_LOCKS("losesNoUpdate"),
  SNAPSHOT_ISOLATION("allowsNoWriteSkew"),
  UNLOCKED_RANGES("allowsNoPhantom"),
  RETRIED_UNKNOWN_COMMIT("appliesConcurrentWritesWholeAndOnce"),
  TORN_GET_ALL("appliesConcurrentWritesWholeAndOnce"),
  TORN_LOOKUP("appliesConcurrentWritesWholeAndOnce"),
  LOOKUP_WITHOUT_TARGETS("scansRangesBothWaysInByteOrder"),
  IGNORED_DELETE("givesTheSameResultsAndLedgerBytes");

  final String caughtBy;

  StoreFlaw(String caughtBy) {
    this.caughtBy = caughtBy;
  }
}
