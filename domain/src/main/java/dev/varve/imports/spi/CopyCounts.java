package dev.varve.imports.spi;

/**
 * How many rows of an imported table were written, unchanged, kept or rejected.
 *
 * @param kept those that differ from the table's own, which were left as they are
 */
public record CopyCounts(long written, long unchanged, long kept, long rejected) {
  public static final CopyCounts NONE = new CopyCounts(0, 0, 0, 0);
}
