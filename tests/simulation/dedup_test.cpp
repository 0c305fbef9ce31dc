// Deduplication under each of its three schemes, and its defences.

#include "core/base/log.hpp"
#include "core/drive/census.hpp"
#include "core/drive/dedup.hpp"
#include "core/drive/key_finder.hpp"
#include "tests/simulation/drive_site.hpp"

namespace centipede::test {

class DedupTest : public QObject {
    Q_OBJECT

    using Request = proto::DriveRequest;

    static void addSchemes() {
        QTest::addColumn<int>("scheme");
        for (const auto each : {proto::CENTRALISED, proto::SEMI_DISTRIBUTED, proto::DISTRIBUTED}) {
            QTest::newRow(std::string(drive::nameOf(each)).c_str()) << static_cast<int>(each);
        }
    }

    static void chooseRowsScheme(DriveSite& site) {
        QFETCH(const int, scheme);
        site.choose(static_cast<proto::DedupScheme>(scheme));
    }

    static Hash hashOf(DriveSite& site, const std::string& content) {
        return must(drive::dedupHashOf(must(drive::SourceFile::open(site.fileWith(content))),
                                       site.authority.key.publicKey()));
    }

    static Scalar secretFor(drive::Client& person, const Hash& hash) {
        must(person.ask(drive::requestTo(Request::PREPARE, "/any")));
        drive::KeyFinder finder(person, hash);
        must(finder.nameClues());
        return must(finder.findSecrets()).at(0);
    }

    /// Ben puts `content` under the key of `genuine`. `restate` may change the tags that he gives.
    static void putUnderAnothersKey(
        DriveSite& site, const std::string& genuine, const std::string& content,
        const std::function<void(proto::Docket::Content&, const drive::BlockCoder&)>& restate) {
        const Scalar secret = secretFor(site.ben, hashOf(site, genuine));
        const SigningKey signer = must(SigningKey::generate(site.random));
        Request request = drive::requestTo(Request::BEGIN, "/bait");
        proto::Docket::Content& stated = *request.mutable_content();
        stated.set_size(content.size());
        stated.set_signer(toString(signer.publicKey()));
        const Code code =
            must(drive::Docket::parse(must(site.ben.ask(request)).drawers(0).dockets(0))).code();
        const Polynomial shares(secret, code.k, site.random);
        stated.set_commitments(shares.commitments());
        const drive::Whereabouts at = must(drive::whereaboutsIn(must(site.ben.ask(request)))).at(0);
        const drive::BlockCoder coder = must(drive::BlockCoder::make(secret, code, content.size()));
        const drive::SourceFile file = must(drive::SourceFile::open(site.fileWith(content)));
        stated.set_cipher_tag(
            must(upload(site.ben, at, file, coder, shares, signer, {})).cipherTag);
        stated.set_key_tag(coder.keyTagFor(stated.cipher_tag()));
        restate(stated, coder);
        request.set_verb(Request::COMMIT);
        request.set_id(toString(at.content.id));
        must(site.ben.change(request));
    }

    static drive::CipherTag tagOf(DriveSite& site, const std::string& content,
                                  const drive::BlockCoder& coder) {
        return must(sealBlocks(must(drive::SourceFile::open(site.fileWith(content))), coder, "", {},
                               [](std::uint64_t, const drive::CodedBlock&) { return Status(); }));
    }

    static proto::DriveReply find(drive::Client& person, const Scalar& secret) {
        Request request = drive::requestTo(Request::FIND);
        request.add_first_commitments(toString(Element::of(secret).bytes()));
        return must(person.ask(request));
    }

    /// Ben's, as one who has both the clip and its key would make it.
    Request fullClaim(DriveSite& site, const Scalar& secret) const {
        const proto::DriveReply found = find(site.ben, secret);
        const drive::Whereabouts at = must(drive::whereaboutsIn(found)).at(0);
        Request claim = drive::requestTo(Request::CLAIM, "/taken");
        claim.set_id(toString(at.content.id));
        claim.set_challenge(found.challenge());
        *claim.mutable_key_proof() = drive::proveSecret(secret, at.content.id, "ben", site.random);
        const Code code = at.drawer.code();
        const auto samples = drive::samplesFor(found.challenge(), clip_.size(), code);
        const auto show = [&](std::uint64_t block, const drive::CodedBlock& coded) {
            for (const auto& [sampled, shard] : samples) {
                if (sampled == block) {
                    auto& shown = *claim.mutable_possession()->add_samples();
                    shown.set_shard(toString(coded.shard(shard)));
                    for (const Hash& hash : coded.hashes) {
                        shown.mutable_hashes()->append(asText(hash));
                    }
                }
            }
            return Status();
        };
        const drive::SourceFile file = must(drive::SourceFile::open(site.fileWith(clip_)));
        const drive::BlockCoder coder = must(drive::BlockCoder::make(secret, code, clip_.size()));
        claim.mutable_possession()->set_block_hashes(
            must(sealBlocks(file, coder, "", {}, show)).blockHashes());
        return claim;
    }

    /// Ana's put passes the bad copy over, says so, and is the one that later puts share.
    void checkHonestPut(DriveSite& site, const std::string& word) const {
        const drive::PutOutcome honest = must(site.put(site.ana, "/clip", clip_));
        QVERIFY(!honest.deduplicated);
        VERIFY_CONTAINS(describe(honest), "but is " + word);
        QVERIFY(must(site.get(site.ana, "/clip")) == clip_);
        VERIFY_CONTAINS(site.auditTrail(), "ana REFUSED Put /clip apart from /bait");
        VERIFY_CONTAINS(site.auditTrail(), "so it is " + word);
        QVERIFY(must(site.put(site.admin, "/later", clip_)).deduplicated);
        QVERIFY(must(site.get(site.admin, "/later")) == clip_);
    }

    const std::string clip_ = madeUpFile(drive::blockBytes + 1000);
    const std::string other_ = madeUpFile(clip_.size(), 2);

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void twoPeoplesCopiesAreStoredOnce_data() { addSchemes(); }
    void twoPeoplesCopiesAreStoredOnce() {
        DriveSite site;
        chooseRowsScheme(site);
        const drive::PutOutcome first = must(site.put(site.ana, "/hers", clip_));
        QCOMPARE(first.dedupProblem, "");
        QVERIFY(!first.deduplicated);
        const std::size_t once = site.onDisks().size();
        QCOMPARE_GT(once, clip_.size());
        QVERIFY(must(site.put(site.ben, "/his", clip_)).deduplicated);
        QCOMPARE_LT(site.onDisks().size(), once + clip_.size() / 20);
        QCOMPARE(drive::savedBytes(site.overview().drive()), clip_.size());
        QVERIFY(must(site.get(site.ana, "/hers")) == clip_);
        QVERIFY(must(site.get(site.ben, "/his")) == clip_);
        VERIFY_FAILS(site.get(site.ben, "/hers"), "not shared with");
        QVERIFY(!must(site.put(site.ben, "/other", other_)).deduplicated);
        QVERIFY(!site.onDisks().contains(asText(hashOf(site, clip_))));
    }

    void aCopyIsFoundThroughOtherNodes_data() { addSchemes(); }
    void aCopyIsFoundThroughOtherNodes() {
        DriveSite site(14);
        chooseRowsScheme(site);
        site.ana.avoid = {CameraId("c3")};
        site.ben.avoid = {CameraId("c7")};
        must(site.put(site.ana, "/hers", clip_));
        QVERIFY(must(site.put(site.ben, "/his", clip_)).deduplicated);
    }

    void aCopyIsFoundAfterAKeyNodeIsReplaced_data() { addSchemes(); }
    void aCopyIsFoundAfterAKeyNodeIsReplaced() {
        DriveSite site(14);
        chooseRowsScheme(site);
        must(site.put(site.ana, "/hers", clip_));
        site.destroy(5);
        site.start(site.addDevice({48, 11}, false));
        site.strand.runFor(30s);
        QVERIFY(must(site.put(site.ben, "/his", clip_)).deduplicated);
    }

    void switchedOffItStoresEachCopy() {
        DriveSite site;
        Request request = drive::requestTo(Request::SET_SCHEME);
        request.set_scheme(proto::NO_DEDUP);
        VERIFY_FAILS(site.ana.ask(request), "takes an administrator");
        must(putFile(site.ana, {.file = site.fileWith(clip_), .path = "/a", .deduplicate = false}));
        QVERIFY(!must(site.put(site.ana, "/b", clip_)).deduplicated);
        site.choose(proto::NO_DEDUP);
        QVERIFY(!must(site.put(site.ben, "/c", clip_)).deduplicated);
        QCOMPARE(site.overview().drive().stored_bytes(), 3 * clip_.size());
    }

    void aPoisonedCopyIsExposed() {
        DriveSite site;
        putUnderAnothersKey(site, clip_, other_, [](auto&, const auto&) {});
        checkHonestPut(site, "poisoned");
    }

    void aCopyWhoseTagsDisagreeIsExposed() {
        DriveSite site;
        putUnderAnothersKey(site, clip_, other_, [&](auto& stated, const auto& coder) {
            stated.set_key_tag(coder.keyTagFor(tagOf(site, clip_, coder).finish()));
        });
        VERIFY_FAILS(site.get(site.ben, "/bait"), "two tags disagree");
        checkHonestPut(site, "altered");
    }

    void otherBlocksUnderTheGenuineTagsAreExposed() {
        DriveSite site;
        putUnderAnothersKey(site, clip_, other_, [&](auto& stated, const auto& coder) {
            stated.set_cipher_tag(tagOf(site, clip_, coder).finish());
            stated.set_key_tag(coder.keyTagFor(stated.cipher_tag()));
        });
        VERIFY_FAILS(site.get(site.ben, "/bait"), "not those of its tag");
        checkHonestPut(site, "altered");
    }

    void aHashAndEvenTheKeyGiveNoAccess() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        const Scalar secret = secretFor(site.ben, hashOf(site, clip_));
        const drive::Whereabouts at = must(drive::whereaboutsIn(find(site.ben, secret))).at(0);
        QCOMPARE(site.shardsGiven(site.ben, at), 0U);
        QVERIFY(site.sharesGiven(site.ben, {at, site.open(site.ana, "/clip").pass}).empty());

        // Every hash in this proof is right. Only the shards themselves are missing.
        Request claim = fullClaim(site, secret);
        for (auto& sample : *claim.mutable_possession()->mutable_samples()) {
            sample.set_shard(std::string(sample.shard().size(), '\0'));
        }
        VERIFY_FAILS(site.ben.ask(claim), "does not show that you have the file");
        VERIFY_FAILS(site.ben.ask(claim), "not one that is open");
        QVERIFY(site.list(site.ben, "/").empty());
        VERIFY_CONTAINS(site.auditTrail(), "ben REFUSED Claimed a stored file as /taken");
    }

    void allTheShardsWithoutTheKeyGiveNoAccess() {
        DriveSite site;
        must(site.put(site.ana, "/clip", clip_));
        const Scalar secret = secretFor(site.ben, hashOf(site, clip_));
        Request claim = fullClaim(site, secret);
        *claim.mutable_key_proof() =
            drive::proveSecret(secret, drive::docketIdIn(claim.id()), "ana", site.random);
        VERIFY_FAILS(site.ben.ask(claim), "does not show that you have the file");
        must(site.ben.change(fullClaim(site, secret)));
        QVERIFY(must(site.get(site.ben, "/taken")) == clip_);
    }

    void guessesAreLimitedByShortHash_data() { addSchemes(); }
    void guessesAreLimitedByShortHash() {
        DriveSite site(6);
        chooseRowsScheme(site);
        const Hash hash = hashOf(site, "salary: 1");
        for (std::size_t guess = 0; guess < drive::GuessLimit::mostFromOne; ++guess) {
            must(drive::KeyFinder(site.ben, hash).nameClues());
        }
        VERIFY_CONTAINS(must(site.put(site.ben, "/his", "salary: 1")).dedupProblem,
                        "limit against guessing");
        QCOMPARE(must(site.get(site.ben, "/his")), "salary: 1");
        QCOMPARE(must(site.put(site.ana, "/hers", "salary: 1")).dedupProblem, "");
        QCOMPARE(must(site.put(site.ben, "/unrelated", "another short hash")).dedupProblem, "");
    }

    void firstPutsThatBothFindNoClueStayReadable_data() { addSchemes(); }
    void firstPutsThatBothFindNoClueStayReadable() {
        DriveSite site;
        chooseRowsScheme(site);
        // All of Ben's put falls between Ana's looking for clues and her leaving her own.
        std::optional<Result<drive::PutOutcome>> his;
        bool begun = false;
        site.network.tamper = [&](const Identity& sender, const std::string& bytes) {
            proto::Frame frame;
            proto::NodeRequest request;
            if (sender.name == "ana" && frame.ParseFromString(bytes) &&
                request.ParseFromString(frame.drive()) &&
                request.clue().id().size() == sizeof(Hash) && !std::exchange(begun, true)) {
                site.strand.post([&] { his = site.put(site.ben, "/his", clip_); });
            }
        };
        QVERIFY(!must(site.put(site.ana, "/hers", clip_)).deduplicated);
        site.network.tamper = nullptr;
        QVERIFY(his && !must(*his).deduplicated);
        QVERIFY(must(site.get(site.ana, "/hers")) == clip_);
        QVERIFY(must(site.get(site.ben, "/his")) == clip_);
        QVERIFY(must(site.put(site.admin, "/third", clip_)).deduplicated);
        QVERIFY(must(site.get(site.admin, "/third")) == clip_);
    }

    void firstPutsThatOverlapUnderOneKeyStayReadable() {
        DriveSite site;
        const Progress overtaken{
            .onStep = [&](std::string_view stage, std::size_t done, std::size_t) {
                if (stage == "Storing" && done == 1) {
                    must(site.put(site.ben, "/his", clip_));
                }
            }};
        must(site.put(site.ana, "/hers", clip_, overtaken));
        QVERIFY(must(site.get(site.ben, "/his")) == clip_);
        must(site.remove(site.ben, "/his"));
        QVERIFY(must(site.get(site.ana, "/hers")) == clip_);
    }

    void withTooFewKeyNodesAPutSucceedsAndSaysSo_data() { addSchemes(); }
    void withTooFewKeyNodesAPutSucceedsAndSaysSo() {
        DriveSite site(14, 10min);
        chooseRowsScheme(site);
        must(site.put(site.ana, "/hers", clip_));
        for (std::size_t device = drive::thresholdOf(14) - 1; device < 14; ++device) {
            site.cutPower(device);
        }
        site.strand.runFor(10s);
        const drive::PutOutcome put = must(site.put(site.ben, "/his", other_));
        VERIFY_CONTAINS(describe(put), "without deduplication: it takes 9 key nodes");
        QVERIFY(must(site.get(site.ben, "/his")) == other_);
    }

    void theLastOwnersRemovalFreesTheRoom() {
        DriveSite site;
        must(site.put(site.ana, "/kept", "small"));
        must(site.put(site.ana, "/hers", clip_));
        QVERIFY(must(site.put(site.ben, "/his", clip_)).deduplicated);
        const DriveSite::Opening hers = site.open(site.ana, "/hers");
        must(site.remove(site.ana, "/hers"));
        QVERIFY(site.sharesGiven(site.ana, hers).empty());
        QVERIFY(must(site.get(site.ben, "/his")) == clip_);

        const auto shares = site.sharesGiven(site.ben, site.open(site.ben, "/his"));
        const std::string share = toString(shares.begin()->second.bytes());
        QVERIFY(site.onDisks().contains(share));
        must(site.remove(site.ben, "/his"));
        QCOMPARE_LT(site.onDisks().size(), clip_.size() / 10);
        QVERIFY(!site.onDisks().contains(share));
        QCOMPARE(must(site.get(site.ana, "/kept")), "small");
        QVERIFY(!must(site.put(site.ben, "/his", clip_)).deduplicated);
        QVERIFY(must(site.get(site.ben, "/his")) == clip_);
    }
};

const Registration<DedupTest> dedupTest("dedup");

} // namespace centipede::test

#include "dedup_test.moc"
