#include "core/crypto/key_files.hpp"
#include "core/reader/verifier.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

#include <set>

namespace centipede::test {

namespace {

std::vector<Shard> lastK(const SealedPart& part) {
    std::vector<Shard> shards;
    for (std::size_t index = part.header->code.spare(); index < part.header->code.n; ++index) {
        shards.push_back(part.shard(index));
    }
    return shards;
}

/// The start of the envelope, which holds the wrapped content key.
std::string wrappedKeyOf(const SealedPart& part) {
    return toString(ByteView(part.shards).subspan(20, 60));
}

} // namespace

class SealingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aHeaderThatHasPassedStillNeedsItsOwnSignature() {
        const SignedHeader header = SealingCamera().next().header;
        QVERIFY(header.isAuthentic());
        std::string signature = toString(header.signature());
        signature[40] ^= 1;
        const SignedHeader forged = must(SignedHeader::parse(header.encoded(), signature));
        QVERIFY(!forged.isAuthentic());
        QVERIFY(!forged.isAuthentic());
        QVERIFY(header.isAuthentic());
    }

    void aPartComesBackExactlyUnderEitherCipher() {
        for (const Cipher cipher : {Cipher::Aes256Gcm, Cipher::ChaCha20Poly1305}) {
            SealingCamera camera("c0", cipher);
            Opener opener(camera.reader);
            for (const Code code : {Code{5, 3}, Code{12, 8}, Code{1, 1}, Code{40, 1}}) {
                const SealedPart part = camera.next(code);
                QCOMPARE(part.header->cipher, cipher);
                QVERIFY(must(opener.open(lastK(part))) ==
                        madeUpPart(camera.sealed - 1, camera.start));
            }
        }
    }

    void everyNamedReaderCanOpenItAndNoOther() {
        SealingCamera camera;
        const ReadingKey second = must(ReadingKey::generate(secureRandom()));
        const SealedPart before = camera.next();
        const SealedPart after = must(camera.sealer.seal(
            madeUpPart(1, camera.start), {5, 3}, {camera.reader.publicKey(), second.publicKey()}));
        QVERIFY(Opener(camera.reader).open(lastK(after)));
        QVERIFY(Opener(second).open(lastK(after)));
        VERIFY_FAILS(Opener(second).open(lastK(before)), "not sealed to this reading key");
    }

    void partsAreChainedAndPointAtTheirKeyFrame() {
        SealingCamera camera;
        std::optional<Hash> previous;
        for (Sequence sequence = 0; sequence < 10; ++sequence) {
            const SealedPart part = camera.next();
            const SignedHeader header =
                must(SignedHeader::parse(part.header.encoded(), asText(part.header.signature())));
            QCOMPARE(header->sequence, sequence);
            QVERIFY(header->previous == previous);
            QCOMPARE(header->keyFramePart, sequence / 4 * 4);
            QCOMPARE(header->time, madeUpPart(sequence, camera.start).time);
            previous = header.hash();
        }
    }

    void theContentKeyChangesEachMinuteAndEachPartHasItsOwn() {
        SealingCamera camera;
        std::set<std::string> contentKeys;
        std::set<Hash> partKeys;
        for (int i = 0; i < 250; ++i) {
            const SealedPart part = camera.next();
            contentKeys.insert(wrappedKeyOf(part));
            partKeys.insert(part.header->keyCommitment);
        }
        QCOMPARE(contentKeys.size(), 3U);
        QCOMPARE(partKeys.size(), 250U);
    }

    void aRestartSharesNothingWithTheRunBefore() {
        SealingCamera camera;
        Sealer restarted(CameraId("c0"), camera.credentials.key, Cipher::Aes256Gcm, secureRandom());
        const SealedPart first = camera.next();
        const SealedPart again =
            must(restarted.seal(madeUpPart(0, camera.start), {5, 3}, {camera.reader.publicKey()}));
        QVERIFY(first.header->run != again.header->run);
        QVERIFY(first.header->keyCommitment != again.header->keyCommitment);
        QVERIFY(first.shard(2).data != again.shard(2).data);
    }

    void noBitOfAHeaderOrAShardCanChangeUnnoticed() {
        SealingCamera camera;
        camera.next();
        const SealedPart part = camera.next();
        QVERIFY(part.header.isAuthentic());
        for (std::size_t at = 0; at < part.header.encoded().size(); ++at) {
            std::string changed = part.header.encoded();
            changed[at] ^= 1;
            const auto header = SignedHeader::parse(changed, asText(part.header.signature()));
            QVERIFY(!header || !header->isAuthentic());
        }
        Shard shard = part.shard(3);
        QVERIFY(shard.isIntact());
        for (char& byte : shard.data) {
            byte ^= 1;
            QVERIFY(!shard.isIntact());
            byte ^= 1;
        }
        shard.index = 4;
        QVERIFY(!shard.isIntact());
    }

    void changedCiphertextDoesNotOpen() {
        SealingCamera camera;
        const SealedPart part = camera.next();
        std::vector<Shard> shards{part.shard(0), part.shard(1), part.shard(2)};
        shards[1].data[5] ^= 1;
        VERIFY_FAILS(Opener(camera.reader).open(shards), "fails its check");
    }

    void onlyThatCamerasKeyFromThisSiteIsTrusted() {
        SealingCamera camera;
        SealingCamera foreign;
        const Credentials neighbour =
            must(enrol(camera.authority, {Role::Node, "c1"}, secureRandom(), systemTime()));
        Sealer impostor(CameraId("c0"), neighbour.key, Cipher::Aes256Gcm, secureRandom());
        Verifier verifier(CameraId("c0"), camera.authority.certificate);
        for (const Credentials& each : {camera.credentials, foreign.credentials, neighbour}) {
            verifier.offerCertificate(asText(each.certificate.toDer()));
        }
        QVERIFY(verifier.accepts(camera.next().header));
        QVERIFY(!verifier.accepts(foreign.next().header));
        QVERIFY(!verifier.accepts(
            must(impostor.seal(madeUpPart(0, camera.start), {5, 3}, {camera.reader.publicKey()}))
                .header));
    }

    void keysSurviveTheirFilesWhichOnlyTheOwnerCanRead() {
        const Scratch scratch;
        const std::string name = "北门 " + std::string(110, 'x');
        const SealingCamera camera(name);
        must(saveCredentials(scratch.path(), "node", camera.credentials));
        const Credentials loaded = must(loadCredentials(scratch.path(), "node"));
        QCOMPARE(loaded.certificate.identity().name, name);
        QVERIFY(loaded.key.publicKey() == camera.credentials.key.publicKey());
        using enum std::filesystem::perms;
        QCOMPARE(std::filesystem::status(scratch / "node.key").permissions(),
                 owner_read | owner_write);
        VERIFY_FAILS(loadReadingKey(scratch / "node.key"), "not an X25519 private key");
    }
};

const Registration<SealingTest> sealingTest("sealing");

} // namespace centipede::test

#include "sealing_test.moc"
