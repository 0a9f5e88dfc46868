package dev.varve.app.input.rows;

/** Whether the day or the month comes first in {@code 03/04/2026}. */
public enum DateOrder {
  DMY,
  MDY
}
