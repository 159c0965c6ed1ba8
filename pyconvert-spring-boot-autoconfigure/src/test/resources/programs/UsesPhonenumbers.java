package generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.springframework.context.ApplicationContext;

public class UsesPhonenumbers implements Consumer<ApplicationContext> {

    @Override
    public void accept(ApplicationContext context) {
        Phonenumbers numbers = context.getBean(Phonenumbers.class);
        PhoneNumber number = numbers.parse("+442083661177", null);
        assertThat(number.countryCode()).isEqualTo(44);
        assertThat(number.nationalNumber()).isEqualTo(2083661177L);
        assertThat(numbers.isValidNumber(number)).isTrue();
        assertThat(numbers.formatNumber(number, numbers.phoneNumberFormatNational()))
                .isEqualTo("020 8366 1177");

        PhoneNumberMatcher matcher = numbers.newPhoneNumberMatcher("Call 510-748-8230 or 703-4800500.", "US");
        assertThat(StreamSupport.stream(matcher.spliterator(), false).map(PhoneNumberMatch::rawString))
                .containsExactly("510-748-8230", "703-4800500");
    }
}
