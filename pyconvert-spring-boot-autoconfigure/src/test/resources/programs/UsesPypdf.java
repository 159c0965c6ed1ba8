package generated;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Python;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesPypdf implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        ByteArrayOutputStream drawn = new ByteArrayOutputStream();
        Python python = context.getBean(Python.class);
        python.eval("lambda figure, out: (figure.text(0.1, 0.5, 'Hello PDF'), figure.savefig(out, format='pdf'))")
                .call(python.importModule("matplotlib.figure").attr("Figure").call(), drawn);

        Pypdf pypdf = context.getBean(Pypdf.class);
        PdfReader reader = pypdf.newPdfReader(new ByteArrayInputStream(drawn.toByteArray()));
        assertThat(reader.pages()).hasSize(1);
        assertThat(reader.pages().get(0).extractText()).isEqualTo("Hello PDF");

        ByteArrayOutputStream merged = new ByteArrayOutputStream();
        PdfWriter writer = pypdf.newPdfWriter();
        writer.addPage(reader.pages().get(0));
        writer.addBlankPage();
        writer.write(merged);
        assertThat(pypdf.newPdfReader(new ByteArrayInputStream(merged.toByteArray()))
                        .pages())
                .hasSize(2);
    }
}
