#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class BaseTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        qputenv("TZ", "Europe/Berlin");
        tzset();
    }

    void readsTimesInEveryStatedForm() {
        const WallTime expected{1'772'357'400s + 250ms};
        QCOMPARE(formatTime(expected), "2026-03-01T09:30:00.250Z");
        for (const char* text :
             {"2026-03-01T09:30:00.250Z", "2026-03-01T11:00:00.25+01:30",
              "2026-03-01T04:30:00.25-0500", "2026-03-01 10:30:00.250", "1772357400.25"}) {
            QCOMPARE(must(parseTime(text)), expected);
        }
    }

    void refusesWhatIsNotATime() {
        for (const char* text : {"", "yesterday", "2026-02-30T00:00Z", "2026-03-01T24:00Z",
                                 "2026-03-01T09:30Zjunk", "-5", "nan", "1e99"}) {
            VERIFY_FAILS(parseTime(text), "is not a time");
        }
    }

    void namesBothMeaningsOfARepeatedHour() {
        VERIFY_FAILS(parseTime("2026-10-25T02:30"),
                     "2026-10-25T00:30:00.000Z and at 2026-10-25T01:30:00.000Z");
        VERIFY_FAILS(parseTime("2026-03-29T02:30"), "never happened");
    }

    void keepsOutsideTextFromSteeringATerminal() {
        QCOMPARE(printable("a\x1b[2J\xc2\x9b\xff北"), "a\ufffd[2J\ufffd\ufffd北");
        QCOMPARE(printable("北京市", 4), "北京…");
    }

    void findsMalformedUtf8() {
        QVERIFY(!findInvalidUtf8("é北😀"));
        for (const char* text : {"a\xc0\x80", "a\xed\xa0\x80", "a\xe5\x8c", "a\xf5\x80\x80\x80"}) {
            QCOMPARE(findInvalidUtf8(text), 1U);
        }
    }

    void neverRoundsAGuaranteeUp() {
        QCOMPARE(formatDistance(999.9), "999 m");
        QCOMPARE(formatDistance(3899.9), "3.89 km");
        QCOMPARE(formatDistance(12'399), "12.3 km");
    }

    void refusesAFileOverItsLimit() {
        const Scratch scratch;
        must(replaceFile(scratch / "file", std::string(3000, 'x')));
        QCOMPARE(must(readFile(scratch / "file", 3000)).size(), 3000U);
        VERIFY_FAILS(readFile(scratch / "file", 2048), "larger than the limit of 2 KiB");
    }

    void parallelWorkDoesEveryJobOrGivesAFailure() {
        std::vector<int> done(100);
        must(runInParallel(done.size(), [&](std::size_t i) {
            ++done[i];
            return Status();
        }));
        QCOMPARE(done, std::vector(100, 1));
        const auto failing = [](std::size_t i) {
            return i == 7 ? fail(Fault::Io, "seven") : Status();
        };
        VERIFY_FAILS(runInParallel(100, failing), "seven");
    }
};

const Registration<BaseTest> baseTest("base");

} // namespace centipede::test

#include "base_test.moc"
