package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A private tmpfs mount, which a fault scenario can fill or make read-only. */
final class TmpfsVolume implements AutoCloseable {
  /** Only what is written takes memory. FoundationDB slows down with under a gigabyte free. */
  private static final String LARGE_SIZE = "size=4g";

  private final Path folder = ScratchResources.folder("varve-volume");

  TmpfsVolume() throws IOException {
    try {
      run("mount", "-t", "tmpfs", "-o", LARGE_SIZE, "tmpfs");
    } catch (IOException e) {
      Files.delete(folder);
      throw new ScenarioSkippedException(
          "it mounts a tmpfs, which takes Linux and root: " + e.getMessage());
    }
  }

  Path folder() {
    return folder;
  }

  /** Leaves no byte free. */
  void fill() throws IOException {
    FileStore disk = Files.getFileStore(folder);
    remount("size=" + (disk.getTotalSpace() - disk.getUnallocatedSpace() + (32 << 20)));
    try (OutputStream ballast = Files.newOutputStream(folder.resolve("ballast"))) {
      byte[] page = new byte[4_096];
      while (true) {
        ballast.write(page);
      }
    } catch (IOException full) {
      ResultChecks.require(disk.getUsableSpace() < 1 << 20, "the disk is full: " + full);
    }
  }

  void free() throws IOException {
    remount(LARGE_SIZE);
    Files.delete(folder.resolve("ballast"));
  }

  void remount(String option) throws IOException {
    run("mount", "-o", "remount," + option);
  }

  private void run(String... words) throws IOException {
    List<String> command = new ArrayList<>(List.of(words));
    command.add(folder.toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(output.strip());
    }
  }

  @Override
  public void close() throws IOException {
    run("umount", "--lazy");
    Files.delete(folder);
  }
}
