package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesPillow implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        ImageModule images = context.getBean(ImageModule.class);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        images.new_("RGB", new Tuple2<>(40L, 20L), "red").save(png, "PNG");
        try (Image image = images.open(new ByteArrayInputStream(png.toByteArray()))) {
            assertThat(image.format() + image.size() + image.mode()).isEqualTo("PNGTuple2[first=40, second=20]RGB");
            image.thumbnail(new Tuple2<>(10.0, 10.0));
            assertThat(image.size()).isEqualTo(new Tuple2<>(10L, 5L));
            assertThat(image.getpixel(new Tuple2<>(0L, 0L)).to(int[].class)).containsExactly(255, 0, 0);
        }
    }
}
