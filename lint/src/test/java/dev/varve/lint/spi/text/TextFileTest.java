package dev.varve.lint.spi.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
  private static final String TEXT = "id,name\r\n1,Café “Nord” €5\n";

  private final List<String> warnings = new ArrayList<>();

  private String read(InputStream in, Charset encoding) {
    return new InputFiles(in, encoding, warnings::add).named("-").readAll(1 << 20);
  }

  private String read(byte[] bytes) {
    return read(new ByteArrayInputStream(bytes), null);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,0",
    "UTF-8,1",
    "UTF-8,2",
    "UTF-16LE,1",
    "UTF-16BE,1",
    "UTF-16LE,0",
    "UTF-16BE,0",
    "UTF-32LE,1",
    "UTF-32BE,1"
  })
  void everyUnicodeEncodingGivesTheSameTextEvenByteByByte(String encoding, int marks) {
    byte[] bytes = ("\ufeff".repeat(marks) + TEXT + "😀").getBytes(Charset.forName(encoding));
    InputStream trickle =
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] target, int offset, int length) {
            return super.read(target, offset, 1);
          }
        };
    assertThat(read(bytes)).isEqualTo(TEXT + "😀");
    assertThat(read(trickle, null)).isEqualTo(TEXT + "😀");
    assertThat(warnings).isEmpty();
  }

  @Test
  void windows1252IsReadWithAWarningHoweverLateItShows() {
    String text = "x".repeat(200_000) + TEXT;
    assertThat(read(text.getBytes(Charset.forName("windows-1252")))).isEqualTo(text);
    assertThat(warnings).singleElement().asString().contains("Windows-1252", "--encoding");
  }

  @Test
  void anotherCodePageIsRefusedUntilItIsNamed() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] bytes = "id\nПривет\n".getBytes(cyrillic);
    assertThatThrownBy(() -> read(bytes)).hasMessageContainingAll("line 2", "--encoding");
    assertThatThrownBy(() -> read("北京".getBytes(Charset.forName("GBK"))))
        .hasMessageContaining("--encoding");
    assertThat(read(new ByteArrayInputStream(bytes), cyrillic)).isEqualTo("id\nПривет\n");
  }

  @Test
  void mixedDamagedAndBinaryFilesAreRefused() {
    assertThatThrownBy(() -> read(HexFormat.of().parseHex("c3a90a61e90a")))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> read(HexFormat.of().parseHex("61e90ac3a90a")))
        .hasMessageContaining("--encoding");
    assertThatThrownBy(() -> read(HexFormat.of().parseHex("fffe610062")))
        .hasMessageContaining("UTF-16LE");
    assertThatThrownBy(() -> read(HexFormat.of().parseHex("61620a0000")))
        .hasMessageContaining("zero byte");
    assertThatThrownBy(() -> read(HexFormat.of().parseHex("504b03041400")))
        .hasMessageContaining("workbook");
  }

  @Test
  void anEndlessFileIsRefusedAtItsLimit() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            Arrays.fill(target, offset, offset + length, (byte) 'x');
            return length;
          }
        };
    assertThatThrownBy(() -> read(endless, null)).hasMessageContaining("limit of 1 MiB");
  }

  @Test
  void aFileThatIsTooLargeIsRefusedBeforeMostOfItIsRead() {
    ByteArrayInputStream in =
        new ByteArrayInputStream(
            "x".repeat(3 << 20).getBytes(java.nio.charset.StandardCharsets.UTF_8));
    TextFile file = new TextFile("dump.sql", () -> in, null, warning -> {});
    assertThatThrownBy(() -> file.readAll(2 << 20)).hasMessageContaining("limit of 2 MiB");
    assertThat(in.available()).isGreaterThan(2 << 20);
  }
}
