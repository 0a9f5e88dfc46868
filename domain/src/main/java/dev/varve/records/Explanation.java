package dev.varve.records;

/** How a query was answered. */
public interface Explanation {
  /** The plan in words for people, such as {@code index by_kind on kind =, descending}. */
  String plan();

  /** How many rows were read and tested against the filter. */
  long rowsExamined();

  long rowsReturned();
}
