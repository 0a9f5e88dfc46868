package dev.varve.ledger.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The published vectors of the transparency-dev project. */
class MerkleVectorsTest {
  @Test
  void everyVectorGivesItsExpectedResult() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(TestCorpus.path("merkle"))) {
      files = all.filter(file -> file.toString().endsWith(".json")).toList();
    }
    assertThat(files).hasSize(196);
    for (Path file : files) {
      Map<?, ?> vector = (Map<?, ?>) JsonReader.parse(Files.readString(file));
      assertThat(!verifies(vector)).as("%s", file).isEqualTo(vector.get("wantErr"));
    }
  }

  private static boolean verifies(Map<?, ?> vector) {
    List<?> hashes = vector.get("proof") == null ? List.of() : (List<?>) vector.get("proof");
    List<Bytes> proof = hashes.stream().map(MerkleVectorsTest::bytes).toList();
    return vector.containsKey("leafIdx")
        ? MerkleHashing.verifyInclusion(
            number(vector.get("treeSize")),
            bytes(vector.get("root")),
            number(vector.get("leafIdx")),
            bytes(vector.get("leafHash")),
            proof)
        : MerkleHashing.verifyConsistency(
            number(vector.get("size1")),
            bytes(vector.get("root1")),
            number(vector.get("size2")),
            bytes(vector.get("root2")),
            proof);
  }

  private static long number(Object value) {
    return ((Number) value).longValue();
  }

  private static Bytes bytes(Object base64) {
    return base64 == null ? Bytes.EMPTY : Bytes.wrap(Base64.getDecoder().decode((String) base64));
  }
}
