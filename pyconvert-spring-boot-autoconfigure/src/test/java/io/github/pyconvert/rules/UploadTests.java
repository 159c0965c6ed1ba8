package io.github.pyconvert.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.UrlResource;
import org.springframework.mock.web.MockMultipartFile;

@SpringBootTest(classes = UploadTests.Application.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
@SuppressWarnings("ArrayRecordComponent")
class UploadTests {

    record Read(long position, byte[] bytes) {}

    record Start(boolean seekable, byte[] bytes) {}

    @PythonModule("uploads")
    interface Uploads {
        int total(Object file);

        Map<String, byte[]> unzip(Object file);

        String whole(Object data, List<?> more);

        String describe(Object file);

        Start start(Object file);

        List<Read> walk(Object file, List<int[]> steps);
    }

    @Configuration(proxyBeanMethods = false)
    @EnablePython(modules = Uploads.class)
    static class Application {}

    @Autowired
    Uploads uploads;

    @TempDir
    Path folder;

    private void forEachSource(byte[] bytes, Consumer<Object> check) throws IOException {
        Path file = Files.write(folder.resolve("file"), bytes);
        byte[] padded = new byte[bytes.length + 5];
        System.arraycopy(bytes, 0, padded, 3, bytes.length);
        InputStream begun = new ByteArrayInputStream(padded, 1, bytes.length + 2);
        begun.skipNBytes(2);
        try (InputStream onDisk = new FileInputStream(file.toFile())) {
            assertThat(List.of(
                            new MockMultipartFile("file", bytes),
                            new ByteArrayResource(bytes),
                            new FileSystemResource(file),
                            new UrlResource(file.toUri()),
                            new ByteArrayInputStream(bytes),
                            begun,
                            onDisk))
                    .allSatisfy(check);
        }
    }

    @Test
    void pandasReadsThem() throws IOException {
        forEachSource(
                "sku,units\ntea,2\ncafé,3\n".getBytes(UTF_8),
                source -> assertThat(uploads.total(source)).isEqualTo(5));
    }

    @Test
    void zipfileSeeksInThem() throws IOException {
        byte[] noise = new byte[200_000];
        new Random(1).nextBytes(noise);
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(zipped)) {
            for (String name : List.of("a", "b")) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(noise);
            }
        }
        forEachSource(
                zipped.toByteArray(),
                source -> assertThat(uploads.unzip(source).values()).containsExactly(noise, noise));
    }

    @Test
    void anyWalkReadsWhatIsThere() throws IOException {
        Random random = new Random(2);
        byte[] bytes = new byte[300_000];
        random.nextBytes(bytes);
        List<int[]> steps = new ArrayList<>();
        List<Read> wanted = new ArrayList<>();
        for (int at = 0; steps.size() < 40; ) {
            int to = random.nextInt(bytes.length + 1);
            int whence = random.nextInt(3);
            int size = random.nextInt(random.nextBoolean() ? 10 : 100_000);
            steps.add(new int[] {to - List.of(0, at, bytes.length).get(whence), whence, size});
            at = Math.min(bytes.length, to + size);
            wanted.add(new Read(to, Arrays.copyOfRange(bytes, to, at)));
        }
        forEachSource(
                bytes,
                source -> assertThat(uploads.walk(source, steps))
                        .zipSatisfy(
                                wanted,
                                (got, want) -> assertThat(got.position() == want.position()
                                                && Arrays.equals(got.bytes(), want.bytes()))
                                        .isTrue()));
    }

    @Test
    void theHintBytesGetsTheWholeContent() throws IOException {
        forEachSource(
                new byte[] {'a', -1},
                source -> assertThat(uploads.whole(source, List.of(new MockMultipartFile("empty", new byte[0]))))
                        .isEqualTo("(b'a\\xff', [b''])"));
    }

    @Test
    void anUploadKeepsItsOwnMethods() {
        assertThat(uploads.describe(new MockMultipartFile("file", "a.txt", null, "hello world".getBytes(UTF_8))))
                .isEqualTo("a.txt 11 b'hello' 11");
    }

    @Test
    void whatCannotGoBackSaysSo() {
        Supplier<InputStream> once = () -> new BufferedInputStream(new ByteArrayInputStream(new byte[] {1, 2, 3}));
        for (Object source : List.of(once.get(), new InputStreamResource(once.get()))) {
            assertThat(uploads.start(source))
                    .extracting(Start::seekable, Start::bytes)
                    .containsExactly(false, new byte[] {1, 2});
        }
        assertThatThrownBy(() -> uploads.walk(once.get(), List.of(new int[] {0, 0, 1})))
                .hasMessageContaining("UnsupportedOperation");
    }

    @Test
    void theStreamThatPythonOpenedIsClosed() {
        AtomicInteger open = new AtomicInteger();
        uploads.start(new ByteArrayResource(new byte[3]) {
            @Override
            public InputStream getInputStream() throws IOException {
                open.incrementAndGet();
                return new FilterInputStream(super.getInputStream()) {
                    @Override
                    public void close() {
                        open.addAndGet(10);
                    }
                };
            }
        });
        await().until(() -> open.get() == 11);
    }
}
