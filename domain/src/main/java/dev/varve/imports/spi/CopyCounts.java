package dev.varve.imports.spi;

/**
 * What became of the rows of an imported table.
 *
 * @param kept those that differ from the table's own, which were left as they are
 */
public record CopyCounts(long written, long unchanged, long kept, long rejected) {
  public static final CopyCounts NONE = new CopyCounts(0, 0, 0, 0);
}
