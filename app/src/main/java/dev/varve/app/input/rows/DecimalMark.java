package dev.varve.app.input.rows;

/** What separates a number from its fraction. The other mark then groups thousands. */
public enum DecimalMark {
  POINT,
  COMMA
}
