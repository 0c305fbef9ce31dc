// The cryptography that the drive adds.

#include "core/crypto/deterministic.hpp"
#include "core/crypto/sharing.hpp"
#include "core/crypto/voprf.hpp"
#include "core/drive/dedup.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class DriveKeysTest : public QObject {
    Q_OBJECT

    static Scalar scalarOf(const char* hex) {
        return Scalar::parse(QByteArray::fromHex(hex).toStdString()).value();
    }

    static SivKey sivKeyFor(std::string_view purpose) {
        SecretKey parent;
        parent.bytes.fill(7);
        return must(SivKey::derive(parent, purpose));
    }

    const Scalar key_ = voprf::deriveKey(Bytes(32, 0xa3), "test key");
    SeededRandom random_{1};

private Q_SLOTS:
    /// RFC 9497, A.1.2.
    void theFunctionGivesTheRfcsVectors_data() {
        QTest::addColumn<QByteArray>("input");
        QTest::addColumn<QStringList>("expected");
        QTest::newRow("one byte")
            << QByteArray(1, 0)
            << QStringList{"863f330cc1a1259ed5a5998a23acfd37fb4351a793a5b3c090b642ddc439b945",
                           "aa8fa048764d5623868679402ff6108d2521884fa138cd7f9c7669a9a014267e",
                           "ddef93772692e535d1a53903db24367355cc2cc78de93b3be5a8ffcc6985dd06"
                           "6d4346421d17bf5117a2a1ff0fcb2a759f58a539dfbe857a40bce4cf49ec600d",
                           "b58cfbe118e0cb94d79b5fd6a6dafb98764dff49c14e1770b566e42402da1a7d"
                           "a4d8527693914139caee5bd03903af43a491351d23b430948dd50cde10d32b3c"};
        QTest::newRow("seventeen bytes")
            << QByteArray(17, 0x5a)
            << QStringList{"cc0b2a350101881d8a4cba4c80241d74fb7dcbfde4a61fde2f91443c2bf9ef0c",
                           "60a59a57208d48aca71e9e850d22674b611f752bed48b36f7a91b372bd7ad468",
                           "401a0da6264f8cf45bb2f5264bc31e109155600babb3cd4e5af7d181a2c9dc0a"
                           "67154fabf031fd936051dec80b0b6ae29c9503493dde7393b722eafdf5a50b02",
                           "8a9a2f3c7f085b65933594309041fc1898d42d0858e59f90814ae90571a6df60"
                           "356f4610bf816f27afdd84f47719e480906d27ecd994985890e5f539e7ea74b6"};
    }

    void theFunctionGivesTheRfcsVectors() {
        QFETCH(const QByteArray, input);
        QFETCH(const QStringList, expected);
        QCOMPARE(toHex(key_.bytes()),
                 "e6f73f344b79b379f1a0dd37e07ff62e38d9f71345ce62ae3a9bc60b04ccd909");
        QCOMPARE(toHex(Element::of(key_).bytes()),
                 "c803e2cc6b05fc15064549b5920659ca4a77b2cca6f04f6b357009335476ad4e");
        const Scalar blinding =
            scalarOf("64d37aed22a27f5191de1c1d69fadb899d8862b58eb4220029e036ec4c1f6706");
        const Scalar nonce =
            scalarOf("222a5e897cf59db8145db8d16e597e8facb80ae7d4e26d9881aa6f61d645fc0e");
        const std::string text = input.toStdString();
        const Element blinded = voprf::blind(asBytes(text), blinding);
        const voprf::Evaluated evaluated = voprf::evaluate(key_, blinded, nonce);
        QCOMPARE(toHex(blinded.bytes()), expected[0].toStdString());
        QCOMPARE(toHex(evaluated.element.bytes()), expected[1].toStdString());
        QCOMPARE(toHex(asBytes(evaluated.proof)), expected[2].toStdString());
        QVERIFY(voprf::verify(Element::of(key_), blinded, evaluated));
        QCOMPARE(toHex(voprf::finalize(asBytes(text), blinding, evaluated.element)),
                 expected[3].toStdString());
    }

    void aProofHoldsForOneKeyAndOneElement() {
        const Element blinded = voprf::blind(asBytes("file"), Scalar::draw(random_));
        const Element publicKey = Element::of(key_);
        const voprf::Evaluated sound = voprf::evaluate(key_, blinded, Scalar::draw(random_));
        QVERIFY(!voprf::verify(publicKey, blinded,
                               voprf::evaluate(key_ + key_, blinded, Scalar::draw(random_))));
        QVERIFY(!voprf::verify(publicKey, blinded + blinded, sound));
        QVERIFY(!voprf::verify(publicKey, blinded, {sound.element + blinded, sound.proof}));
        for (std::size_t at = 0; at < sound.proof.size(); ++at) {
            voprf::Evaluated changed = sound;
            changed.proof[at] ^= 1;
            QVERIFY(!voprf::verify(publicKey, blinded, changed));
            changed.proof = sound.proof.substr(0, at);
            QVERIFY(!voprf::verify(publicKey, blinded, changed));
        }
    }

    void malformedValuesAreRefused() {
        for (const std::string& bytes : {std::string(32, '\xff'), std::string(31, 1)}) {
            QVERIFY(!Scalar::parse(bytes) && !Element::parse(bytes));
        }
        VERIFY_FAILS(drive::evaluateBlinded(key_, std::string(32, '\0'), random_), "malformed");
        QVERIFY(parseElements(toString(Element::of(key_).bytes()) + 'x').empty());
    }

    void anyThreeOfFiveSharesGiveTheSecretAndNoTwoDo() {
        const Polynomial polynomial(key_, 3, random_);
        const Element base = Element::hashed(asBytes("file"), "test");
        for (unsigned chosen = 1; chosen < 32; ++chosen) {
            std::map<std::string, Scalar> shares;
            std::map<std::string, Element> parts;
            for (unsigned party = 0; party < 5; ++party) {
                if (const std::string name = std::to_string(party); (chosen >> party & 1U) != 0) {
                    shares[name] = polynomial.shareOf(name);
                    parts[name] = base * shares[name];
                }
            }
            QCOMPARE(combineShares(shares) == key_, shares.size() >= 3);
            QCOMPARE(combineShares(parts) == base * key_, shares.size() >= 3);
        }
    }

    void aShareIsCheckedAndRebuiltWithoutTheSecret() {
        const Polynomial polynomial(key_, 3, random_);
        const std::vector<Element> commitments = parseElements(polynomial.commitments());
        QCOMPARE(commitments.size(), 3U);
        QVERIFY(commitments.front() == Element::of(key_));
        const std::vector<std::string> helpers{"a", "b", "c"};
        Scalar rebuilt;
        for (const std::string& helper : helpers) {
            rebuilt = rebuilt + polynomial.shareOf(helper) * weightOf(helper, helpers, "new");
        }
        QVERIFY(rebuilt == polynomial.shareOf("new"));
        QVERIFY(isShareOf(commitments, "new", rebuilt));
        QVERIFY(!isShareOf(commitments, "a", rebuilt));
        QVERIFY(!isShareOf(commitments, "new", rebuilt + Scalar::one()));
        QVERIFY(!isShareOf({}, "new", Scalar()));
    }

    void sealingIsDeterministicAndAuthenticated() {
        const SivKey key = sivKeyFor("files");
        const std::string sealed = must(key.seal("block 1", "the same text"));
        QCOMPARE(must(sivKeyFor("files").seal("block 1", "the same text")), sealed);
        QCOMPARE(must(key.open("block 1", sealed)), "the same text");
        QCOMPARE_NE(must(key.seal("block 1", "the same texT")).substr(0, 8), sealed.substr(0, 8));
        QVERIFY(!key.open("block 2", sealed));
        QVERIFY(!sivKeyFor("clues").open("block 1", sealed));
        for (std::size_t at = 0; at < sealed.size(); ++at) {
            std::string changed = sealed;
            changed[at] ^= 1;
            QVERIFY(!key.open("block 1", changed) && !key.open("block 1", sealed.substr(0, at)));
        }
    }

    void whatIsSealedToAReaderOpensOnlyForThem() {
        const ReadingKey reader = must(ReadingKey::generate(random_));
        const std::string sealed = must(sealTo(reader.publicKey(), "share", "secret", random_));
        QCOMPARE(must(openSealed(reader, "share", sealed)), "secret");
        QCOMPARE_NE(must(sealTo(reader.publicKey(), "share", "secret", random_)), sealed);
        QVERIFY(!openSealed(must(ReadingKey::generate(random_)), "share", sealed));
        QVERIFY(!openSealed(reader, "letter", sealed));
        for (std::size_t size = 0; size < sealed.size(); ++size) {
            QVERIFY(!openSealed(reader, "share", sealed.substr(0, size)));
        }
    }

    void guessesRunOutForOneThenForAllUntilTheNextHour() {
        using drive::GuessLimit;
        GuessLimit limit;
        const auto spendAll = [&](const std::string& user, std::uint32_t shortHash, Duration at) {
            std::size_t spent = 0;
            while (spent < 10'000 && limit.spend(user, shortHash, SteadyTime() + at)) {
                ++spent;
            }
            return spent;
        };
        QCOMPARE(spendAll("ana", 3, 0s), GuessLimit::mostFromOne);
        QCOMPARE(spendAll("ben", 3, 1s), GuessLimit::mostFromAll - GuessLimit::mostFromOne);
        QCOMPARE(spendAll("eve", 3, GuessLimit::epoch - 1s), 0U);
        QCOMPARE(spendAll("ana", 4, GuessLimit::epoch - 1s), GuessLimit::mostFromOne);
        QCOMPARE(spendAll("eve", 3, GuessLimit::epoch), GuessLimit::mostFromOne);
        QCOMPARE(spendAll("eve", drive::shortHashes, GuessLimit::epoch), 0U);
    }

    void aNodeThatLeavesTheRingMovesNoOther() {
        std::vector<std::string> nodes;
        for (int node = 0; node < 30; ++node) {
            nodes.push_back(fmt::format("c{}", node));
        }
        const Hash place = drive::placeOnRing("c29");
        std::vector<std::size_t> before = drive::followersOf(place, nodes, 21);
        QCOMPARE(before.front(), 29U);
        before.erase(before.begin());
        nodes.pop_back();
        QCOMPARE(drive::followersOf(place, nodes, 20), before);
        QCOMPARE(drive::thresholdOf(20), 12U);
    }
};

const Registration<DriveKeysTest> driveKeysTest("drive_keys");

} // namespace centipede::test

#include "drive_keys_test.moc"
