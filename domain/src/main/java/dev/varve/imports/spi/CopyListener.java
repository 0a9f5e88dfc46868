package dev.varve.imports.spi;

/** Receives the progress of copying an imported table's rows. */
public interface CopyListener {
  /** One more row has been read from the source. */
  void advanced();

  void rejected(RowRejection rejection);
}
