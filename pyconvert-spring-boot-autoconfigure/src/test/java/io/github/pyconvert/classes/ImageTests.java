package io.github.pyconvert.classes;

import static io.github.pyconvert.testing.Cases.refuses;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.TestPython;
import java.awt.image.BufferedImage;
import java.awt.image.RenderedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Images both ways, against what each side makes of the same PNG file. */
class ImageTests {

    private static final String IMAGE = "__import__('PIL.Image').Image";

    private final Asking asking = Asking.usual();

    private static int[] colours(BufferedImage image) {
        return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    }

    private static Py readByPillow(BufferedImage image) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        ImageIO.write(image, "png", file);
        return TestPython.eval("lambda png: " + IMAGE + ".open(__import__('io').BytesIO(png))")
                .call(file.toByteArray());
    }

    @ParameterizedTest
    @ValueSource(
            ints = {
                BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_INT_ARGB, BufferedImage.TYPE_INT_BGR,
                        BufferedImage.TYPE_3BYTE_BGR,
                BufferedImage.TYPE_4BYTE_ABGR, BufferedImage.TYPE_BYTE_GRAY, BufferedImage.TYPE_USHORT_GRAY,
                        BufferedImage.TYPE_BYTE_BINARY,
                BufferedImage.TYPE_BYTE_INDEXED
            })
    void pillowGetsWhatItWouldReadFromTheFile(int type) throws IOException {
        BufferedImage whole = new BufferedImage(11, 4, type);
        whole.setRGB(0, 0, 11, 4, new Random(type).ints(44).toArray(), 0, 11);
        BufferedImage image = whole.getSubimage(1, 1, 9, 2);
        Py same = TestPython.eval("lambda a, b: (a.size, a.tobytes()) == (b.size, b.convert(a.mode).tobytes())");

        assertThat(same.call(ToPython.image(image), readByPillow(image)).to(Boolean.class))
                .isTrue();
        assertThat(same.call(ToPython.image(image), readByPillow(asking.sameImage(image)))
                        .to(Boolean.class))
                .isTrue();
    }

    @Test
    void aHintAsksForAnImageOrItsArray() {
        BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_3BYTE_BGR);
        image.setRGB(0, 0, 0x0102ff);

        assertThat(asking.asImage(image)).isEqualTo("RGB [[[1, 2, 255], [0, 0, 0]]]");
        assertThat(asking.asArray(image)).isEqualTo("uint8 [[[1, 2, 255], [0, 0, 0]]]");
        assertThat(asking.unhinted(image)).isEqualTo("java");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "new('L', (1, 1), 128) | ff808080",
                "new('1', (1, 1), 1) | ffffffff",
                "new('LA', (1, 1), (9, 3)) | 03090909",
                "new('RGBA', (1, 1), (1, 2, 3, 0)) | 00010203",
                "new('P', (1, 1), (1, 2, 3)) | ff010203",
                "new('RGBA', (1, 1), (1, 2, 3, 4)).quantize() | 04010203"
            })
    void javaGetsTheSameColours(String image, String argb) {
        assertThat(colours(TestPython.eval(IMAGE + "." + image).to(BufferedImage.class)))
                .containsExactly(Integer.parseUnsignedInt(argb, 16));
    }

    @Test
    void sixteenBitsStayUnsigned() {
        for (String mode : List.of("I;16", "I;16B")) {
            Py image = TestPython.eval(IMAGE + ".frombytes('" + mode + "', (1, 1), (50000).to_bytes(2, '"
                    + (mode.endsWith("B") ? "big" : "little") + "'))");

            assertThat(image.to(RenderedImage.class).getData().getSample(0, 0, 0))
                    .isEqualTo(50000);
        }
    }

    @Test
    void aFigureIsDrawn() {
        BufferedImage image = TestPython.eval(
                        "__import__('matplotlib.figure').figure.Figure((2, 1), 10, facecolor='red')")
                .to(BufferedImage.class);

        assertThat(image.getWidth()).isEqualTo(20);
        assertThat(colours(image)).hasSize(200).containsOnly(0xffff0000);
    }

    @TestFactory
    Stream<DynamicTest> otherModesAreRefused() {
        return Stream.of("CMYK", "F", "I", "HSV")
                .map(mode -> refuses(
                        IMAGE + ".new('" + mode + "', (1, 1))",
                        BufferedImage.class,
                        "Java has no image for its mode, " + mode + ". Call convert(\"RGB\") first"));
    }
}
