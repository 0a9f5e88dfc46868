package dev.varve.app.input.sources;

import dev.varve.app.input.files.InputFiles;
import dev.varve.app.input.files.PrivateFiles;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.migrations.spi.MigrationFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads folders of migrations from the disk. */
public final class MigrationFolderReader {
  private static final int DEPTH = 8;

  private MigrationFolderReader() {}

  /** The folder as its layout has it. It may hold no migrations. */
  public static MigrationFolder read(Path folder, InputFiles files) {
    return MigrationFolder.of(
        list(folder), path -> files.at(folder.resolve(path)).readAll(VarveLimits.SQL_FILE_BYTES));
  }

  private static List<String> list(Path folder) {
    List<String> paths = new ArrayList<>();
    try {
      Path root = folder.toRealPath();
      Files.walkFileTree(
          root,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          DEPTH,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes unused) {
              String name = String.valueOf(directory.getFileName());
              boolean foreign = name.startsWith(".") || name.equals("node_modules");
              return foreign && !directory.equals(root)
                  ? FileVisitResult.SKIP_SUBTREE
                  : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              // A link that leads nowhere is listed, so that a migration cannot go missing unseen.
              if (attributes.isRegularFile() || attributes.isSymbolicLink()) {
                paths.add(root.relativize(file).toString().replace(File.separatorChar, '/'));
              }
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw Errors.invalid("read the folder " + folder, PrivateFiles.reason(e), "Check the path");
    }
    return paths;
  }
}
