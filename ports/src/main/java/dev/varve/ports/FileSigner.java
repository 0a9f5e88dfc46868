package dev.varve.ports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A signer that stores its private keys as PEM files in one directory. */
final class FileSigner extends Ed25519Signer {
  private static final String SUFFIX = ".pem";
  private static final String BEGIN = "-----BEGIN PRIVATE KEY-----";
  private static final String END = "-----END PRIVATE KEY-----";

  private final Path directory;

  FileSigner(Path directory) {
    this.directory = directory;
  }

  @Override
  SecureRandom entropy() {
    return new SecureRandom();
  }

  @Override
  void storeKey(String name, byte[] pkcs8) throws IOException {
    boolean posix = directory.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix) {
      Files.createDirectories(
          directory,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectories(directory);
    }
    // Only its owner can read a temporary file.
    Path draft = Files.createTempFile(directory, "key", ".tmp");
    String pem = String.join("\n", BEGIN, Base64.getEncoder().encodeToString(pkcs8), END, "");
    Files.writeString(draft, pem, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(draft, directory.resolve(name + SUFFIX), StandardCopyOption.ATOMIC_MOVE);
    if (posix) {
      // The store is about to refer to this key, so the directory entry must survive a power cut
      // too.
      try (FileChannel entries = FileChannel.open(directory)) {
        entries.force(true);
      }
    }
  }

  @Override
  Optional<byte[]> findKey(String name) throws IOException {
    try {
      String pem = Files.readString(directory.resolve(name + SUFFIX), ISO_8859_1);
      return Optional.of(Base64.getMimeDecoder().decode(pem.replace(BEGIN, "").replace(END, "")));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  @Override
  List<String> keyNames() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(file -> file.matches("[0-9a-f]{64}\\.pem"))
          .map(file -> file.replace(SUFFIX, ""))
          .toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    }
  }
}
