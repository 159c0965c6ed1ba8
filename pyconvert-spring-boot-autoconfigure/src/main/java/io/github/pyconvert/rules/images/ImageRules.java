package io.github.pyconvert.rules.images;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.rules.support.RuleList;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.RenderedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Pillow's images and matplotlib's figures, as a {@code BufferedImage}. */
public final class ImageRules {

    private static final String PY = "_pyconvert.rules.images:";
    private static final int MODE = 0, WIDTH = 1, HEIGHT = 2, BYTES = 3;

    private ImageRules() {}

    public static void addTo(RuleList rules) {
        rules.add("image", rule("PIL.Image:Image", PY + "pixels", "grey, RGB or a palette, with or without alpha"));
        rules.add("figure", rule("matplotlib.figure:Figure", PY + "drawn", "as `savefig` draws it"));
    }

    /** It comes after the application's rules, however wide their From. */
    private static PyRule rule(String from, String function, String description) {
        PyReader reader = PyReader.of(function);
        return PyRule.from(from)
                .to(BufferedImage.class)
                .scope(RenderedImage.class)
                .order(PyRule.DEFAULT_ORDER + 1)
                .description(description)
                .convert((value, context) -> image(context.read(value, reader), context));
    }

    private static Object image(PyParts parts, PyContext context) {
        String mode = parts.getString(MODE);
        if (!parts.has(BYTES)) {
            throw context.refusal("Java has no image for its mode, " + mode + ". Call convert(\"RGB\") first", null);
        }
        int width = (int) parts.getLong(WIDTH);
        int height = (int) parts.getLong(HEIGHT);
        if (width == 0 || height == 0) {
            return context.decline("it has no pixels");
        }
        context.reserve(2L * width * height * Integer.BYTES);
        ByteBuffer bytes =
                ByteBuffer.wrap((byte[]) requireNonNull(parts.scalar(BYTES))).order(ByteOrder.LITTLE_ENDIAN);
        BufferedImage image =
                switch (mode) {
                    case "L" -> new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, greys());
                    case "I;16" -> new BufferedImage(width, height, BufferedImage.TYPE_USHORT_GRAY);
                    case "RGB" -> new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
                    default -> new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
                };
        int[] row = new int[width * image.getRaster().getNumBands()];
        for (int y = 0; y < height; y++) {
            for (int i = 0; i < row.length; i++) {
                row[i] = mode.equals("I;16") ? Short.toUnsignedInt(bytes.getShort()) : Byte.toUnsignedInt(bytes.get());
            }
            image.getRaster().setPixels(0, y, width, 1, row);
        }
        return image;
    }

    /** With {@code TYPE_BYTE_GRAY}, which Java takes for linear, {@code getRGB} would give 188 for 128. */
    private static IndexColorModel greys() {
        byte[] levels = new byte[1 << Byte.SIZE];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = (byte) i;
        }
        return new IndexColorModel(Byte.SIZE, levels.length, levels, levels, levels);
    }
}
