package dev.varve.records;

/** The plan that a query used, and how many rows it examined and returned. */
public interface Explanation {
  /** The plan in words for people, such as {@code index by_kind on kind =, descending}. */
  String plan();

  /** How many rows were read and tested against the filter. */
  long rowsExamined();

  long rowsReturned();
}
