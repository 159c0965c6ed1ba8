package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Consumer;
import org.springframework.context.ApplicationContext;

public class UsesBeautifulSoup implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        BeautifulSoup soup = context.getBean(Bs4.class)
                .newBeautifulSoup(
                        "<title>Tales</title><a href='/one' id='a'>One</a><a href='/two'>Two</a>", "html.parser");
        assertThat(soup.find("title").getText()).isEqualTo("Tales");
        assertThat(soup.findAll("a").stream().map(link -> link.get("href").to(String.class)))
                .containsExactly("/one", "/two");
        assertThat(soup.findWith(Map.of("id", "a")).py().to(Tag.class).name()).isEqualTo("a");
        assertThat(soup.findByString("Two").parent().name()).isEqualTo("a");
        assertThat(soup.prettify()).startsWith("<title>\n Tales\n</title>");
    }
}
