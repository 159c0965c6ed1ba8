package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.outbound.OutboundSettings;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@code BufferedImage} as an image of Pillow, or as the array that numpy makes of one. */
final class Images {

    private static final String PY = "_pyconvert.rules.outbound.images:";

    private Images() {}

    /** {@code null} if the value is no image, or the hint is of neither. */
    static @Nullable Object under(Hint hint, Object value, Context context) {
        if (!(value instanceof BufferedImage image) || OutboundSettings.isCustomized(value.getClass(), context)) {
            return null;
        } else if (hint.form == Hint.Form.IMAGE) {
            return call(PY + "of_pixels", image, context);
        }
        return hint.maker.startsWith("numpy:") && hint.dtype.matches("|uint8")
                ? call(PY + "as_array", image, context)
                : null;
    }

    static ToPython pillow(SendAs.Image form, Context context) {
        return call(PY + "of_pixels", form.source(), context);
    }

    private static ToPython call(String function, BufferedImage image, Context context) {
        Pixels pixels = pixels(image, context);
        return SendAs.plainCall(function, pixels.mode, image.getWidth(), image.getHeight(), pixels.bytes);
    }

    private static Pixels pixels(BufferedImage image, Context context) {
        ColorModel colors = image.getColorModel();
        int bits = IntStream.of(colors.getComponentSize()).max().orElse(0);
        if ((long) image.getWidth() * image.getHeight() > Integer.MAX_VALUE / 4) {
            throw context.refusal("it has more pixels than can be copied in one piece");
        } else if (colors.getColorSpace().getType() == ColorSpace.TYPE_GRAY && !colors.isAlphaPremultiplied()) {
            // Java takes grey for linear, so getRGB would give lighter values than the file had.
            if (bits == Byte.SIZE
                    || (bits == Short.SIZE
                            && !colors.hasAlpha()
                            && colors.getTransferType() == DataBuffer.TYPE_USHORT)) {
                return new Pixels(
                        bits == Short.SIZE ? "I;16" : colors.hasAlpha() ? "LA" : "L", samples(image, bits / Byte.SIZE));
            }
        } else if (colors.getColorSpace().isCS_sRGB() && bits <= Byte.SIZE) {
            return isGrey(colors)
                    ? new Pixels("L", colours(image, 1))
                    : colors.hasAlpha() ? new Pixels("RGBA", colours(image, 4)) : new Pixels("RGB", colours(image, 3));
        }
        throw context.refusal(
                "Pillow has no mode for its pixels, which are neither grey nor sRGB of 8 bits. Draw it into a TYPE_INT_ARGB image first");
    }

    private static boolean isGrey(ColorModel colors) {
        return colors instanceof IndexColorModel palette
                && !palette.hasAlpha()
                && IntStream.range(0, palette.getMapSize())
                        .allMatch(i ->
                                palette.getRed(i) == palette.getGreen(i) && palette.getRed(i) == palette.getBlue(i));
    }

    private static byte[] samples(BufferedImage image, int bytesEach) {
        int[] row = new int[image.getWidth() * image.getRaster().getNumBands()];
        ByteBuffer all = ByteBuffer.allocate(row.length * bytesEach * image.getHeight());
        for (int y = 0; y < image.getHeight(); y++) {
            for (int sample : image.getRaster().getPixels(0, y, image.getWidth(), 1, row)) {
                for (int i = 0; i < bytesEach; i++) {
                    all.put((byte) (sample >> (Byte.SIZE * i)));
                }
            }
        }
        return all.array();
    }

    /** The first of red, green, blue and alpha. */
    private static byte[] colours(BufferedImage image, int bands) {
        int[] row = new int[image.getWidth()];
        ByteBuffer all = ByteBuffer.allocate(row.length * bands * image.getHeight());
        for (int y = 0; y < image.getHeight(); y++) {
            for (int argb : image.getRGB(0, y, row.length, 1, row, 0, row.length)) {
                for (int band = 0; band < bands; band++) {
                    all.put((byte) Integer.rotateLeft(argb, Byte.SIZE * (band + 2)));
                }
            }
        }
        return all.array();
    }

    @SuppressWarnings("ArrayRecordComponent") // Only passed on.
    private record Pixels(String mode, byte[] bytes) {}
}
