package dev.varve.testservers;

import java.nio.file.Path;

/**
 * Locates public test data that is not in this repository, in the folder that {@code VARVE_CORPUS}
 * names. Without that variable, the calling test is skipped.
 */
public final class TestCorpus {
  private TestCorpus() {}

  /** A file or folder of the corpus. Without a corpus, the calling test is skipped. */
  public static Path path(String relative) {
    String root = System.getenv().getOrDefault("VARVE_CORPUS", "");
    TestPrerequisite.CORPUS.assume(!root.isBlank());
    return Path.of(root, relative);
  }
}
