#include "core/drive/put.hpp"

#include "core/drive/key_finder.hpp"
#include "core/drive/paths.hpp"
#include "core/drive/upload.hpp"

namespace centipede::drive {
namespace {

using proto::DriveRequest;

/// By then the coordinator has missed a holder that has just died, and chooses others.
constexpr Duration untilMissed = 6s;

class Putting {
public:
    Putting(Client& client, const PutOrder& order, SourceFile file, const Progress& progress)
        : client_(client),
          order_(order),
          file_(std::move(file)),
          progress_(progress),
          outcome_{.path = order.path, .bytes = file_.size()} {}

    Result<PutOutcome> run() {
        CENTIPEDE_TRY(const proto::DriveReply prepared,
                      client_.ask(request(DriveRequest::PREPARE)));
        if (order_.deduplicate && prepared.scheme() != proto::NO_DEDUP) {
            const Status found = findSecrets();
            if (!found &&
                (found.error().fault == Fault::Cancelled || found.error().fault == Fault::Io)) {
                return std::unexpected(found.error());
            }
            outcome_.dedupProblem = found.error_or(Error()).message;
        }
        CENTIPEDE_CHECK(known_ ? claimAnyCopy() : Status());
        CENTIPEDE_CHECK(outcome_.version == 0 ? storeAnew() : Status());
        return std::move(outcome_);
    }

private:
    [[nodiscard]] DriveRequest request(DriveRequest::Verb verb) const {
        DriveRequest made = requestTo(verb, order_.path);
        made.mutable_content()->set_size(file_.size());
        made.mutable_content()->set_importance(std::to_underlying(order_.importance));
        return made;
    }

    Status findSecrets() {
        CENTIPEDE_TRY(
            const Hash hash,
            dedupHashOf(file_, client_.persona().credentials.authority.publicKey(), progress_));
        KeyFinder finder(client_, hash);
        CENTIPEDE_CHECK(finder.nameClues());
        CENTIPEDE_TRY(secrets_, finder.findSecrets());
        known_ = finder.wereKnown();
        return {};
    }

    Status claimAnyCopy() {
        DriveRequest find = request(DriveRequest::FIND);
        std::map<std::string, Scalar> byCommitment;
        for (const Scalar& secret : secrets_) {
            find.add_first_commitments(toString(Element::of(secret).bytes()));
            byCommitment.emplace(*find.first_commitments().rbegin(), secret);
        }
        CENTIPEDE_TRY(const proto::DriveReply found, client_.ask(find));
        CENTIPEDE_TRY(const std::vector<Whereabouts> copies, whereaboutsIn(found));
        for (const Whereabouts& copy : copies) {
            const Scalar& secret =
                byCommitment[copy.content.content().commitments().substr(0, Element::size)];
            CENTIPEDE_CHECK(outcome_.version == 0 ? claim(copy, secret, found.challenge())
                                                  : Status());
        }
        // An earlier put has reported any copy that was passed over for a sound one.
        for (const DriveRequest& each : outcome_.version == 0 ? disputes_ : decltype(disputes_)()) {
            outcome_.warnings.push_back(
                fmt::format("A stored file has its key, but is {}. It was not used.",
                            each.altered() ? "altered" : "poisoned with other content"));
            std::ignore = client_.ask(each);
        }
        return {};
    }

    DriveRequest requestAbout(DriveRequest::Verb verb, const Whereabouts& copy,
                              const Scalar& secret) {
        DriveRequest made = request(verb);
        made.set_id(toString(copy.content.id));
        *made.mutable_key_proof() =
            proveSecret(secret, copy.content.id, client_.persona().name(), client_.random());
        return made;
    }

    /// It leaves the outcome as it is unless the copy is sound, and is this very file.
    Status claim(const Whereabouts& copy, const Scalar& secret, const std::string& challenge) {
        const proto::Docket::Content& stated = copy.content.content();
        const Code code = copy.drawer.code();
        const auto dispute = [&](bool altered) {
            disputes_.emplace_back(requestAbout(DriveRequest::DISPUTE, copy, secret))
                .set_altered(altered);
            return Status();
        };
        CENTIPEDE_TRY(const BlockCoder coder, BlockCoder::make(secret, code, file_.size()));
        if (const bool altered = coder.keyTagFor(stated.cipher_tag()) != stated.key_tag();
            altered || stated.size() != file_.size()) {
            return dispute(altered);
        }
        std::vector<Pending> calls;
        CENTIPEDE_TRY(const std::size_t holders,
                      countConfirming(client_, copy, stated.cipher_tag(), calls));
        if (holders < holdersNeeded(code)) {
            const auto whole =
                static_cast<std::size_t>(std::ranges::count_if(calls, &Call::isGood));
            return whole - holders > code.spare() ? dispute(true) : Status();
        }
        DriveRequest claiming = requestAbout(DriveRequest::CLAIM, copy, secret);
        CENTIPEDE_TRY(const CipherTag tag,
                      prove(coder, code, challenge, *claiming.mutable_possession()));
        if (tag.finish() != stated.cipher_tag()) {
            return dispute(false);
        }
        claiming.set_challenge(challenge);
        const Result<proto::DriveReply> claimed = client_.change(claiming);
        if (!claimed) {
            return claimed.error().fault == Fault::NotFound ? Status()
                                                            : std::unexpected(claimed.error());
        }
        outcome_.deduplicated = true;
        conclude(*claimed, code, holders);
        return {};
    }

    Result<CipherTag> prove(const BlockCoder& coder, Code code, const std::string& challenge,
                            proto::Possession& proof) const {
        const auto samples = samplesFor(challenge, file_.size(), code);
        auto next = samples.begin();
        const auto sample = [&](std::uint64_t block, const CodedBlock& coded) {
            for (; next != samples.end() && next->first == block; ++next) {
                proto::Possession::Sample& shown = *proof.add_samples();
                shown.set_shard(toString(coded.shard(next->second)));
                for (const Hash& hash : coded.hashes) {
                    shown.mutable_hashes()->append(asText(hash));
                }
            }
            return Status();
        };
        CENTIPEDE_TRY(CipherTag tag, sealBlocks(file_, coder, "Comparing with the stored copy",
                                                progress_, sample));
        proof.set_block_hashes(tag.blockHashes());
        return tag;
    }

    /// The coordinator chooses the code, and says so if the threshold was guessed wrong.
    Result<Whereabouts> begin(const Scalar& secret, const SigningKey& signer) {
        constexpr int mostGuesses = 4;
        std::size_t threshold = 8;
        for (int guess = 0; guess < mostGuesses; ++guess) {
            DriveRequest beginning = request(DriveRequest::BEGIN);
            shares_.emplace(secret, threshold, client_.random());
            beginning.mutable_content()->set_commitments(shares_->commitments());
            beginning.mutable_content()->set_signer(toString(signer.publicKey()));
            CENTIPEDE_TRY(const proto::DriveReply reply, client_.ask(beginning));
            CENTIPEDE_TRY(std::vector<Whereabouts> given, whereaboutsIn(reply));
            if (!given.empty()) {
                return std::move(given.front());
            }
            if (!reply.drawers().empty() && !reply.drawers(0).dockets().empty()) {
                CENTIPEDE_TRY(const Docket drawer, Docket::parse(reply.drawers(0).dockets(0)));
                threshold = drawer.code().k;
            }
        }
        return fail(Fault::Unavailable, "the site's nodes keep changing. Try again");
    }

    Status storeAnew() {
        const Scalar secret = secrets_.empty() ? Scalar::draw(client_.random()) : secrets_.front();
        const Status first = tryStoring(secret);
        if (first || !std::exchange(holdersFailed_, false)) {
            return first;
        }
        client_.begin(progress_.stop);
        CENTIPEDE_CHECK(progress_.step("Waiting for other holders", 0, 1));
        CENTIPEDE_CHECK(client_.wait([] { return false; }, untilMissed));
        return tryStoring(secret);
    }

    Status tryStoring(const Scalar& secret) {
        CENTIPEDE_TRY(const SigningKey signer, SigningKey::generate(client_.random()));
        CENTIPEDE_TRY(const Whereabouts at, begin(secret, signer));
        Status stored = storeAt(at, secret, signer);
        if (!stored) {
            // Even if it was cancelled. This does nothing to one that was committed after all.
            client_.begin();
            DriveRequest abandoning = request(DriveRequest::ABANDON);
            abandoning.set_id(toString(at.content.id));
            std::ignore = client_.change(abandoning);
        }
        return stored;
    }

    Status storeAt(const Whereabouts& at, const Scalar& secret, const SigningKey& signer) {
        const Code code = at.drawer.code();
        CENTIPEDE_TRY(const BlockCoder coder, BlockCoder::make(secret, code, file_.size()));
        Result<Uploaded> sent = upload(client_, at, file_, coder, *shares_, signer, progress_);
        holdersFailed_ = !sent && sent.error().fault == Fault::Unavailable;
        CENTIPEDE_TRY(const Uploaded uploaded, std::move(sent));
        DriveRequest commit = request(DriveRequest::COMMIT);
        commit.set_id(toString(at.content.id));
        commit.mutable_content()->set_cipher_tag(uploaded.cipherTag);
        commit.mutable_content()->set_key_tag(coder.keyTagFor(uploaded.cipherTag));
        CENTIPEDE_TRY(const proto::DriveReply committed, client_.change(commit));
        conclude(committed, code, uploaded.holders);
        return {};
    }

    void conclude(const proto::DriveReply& reply, Code code, std::size_t holders) {
        const auto& versions = reply.entry().versions();
        outcome_.version = versions.empty() ? 1 : versions.rbegin()->number();
        outcome_.unchanged = reply.unchanged();
        outcome_.code = code;
        outcome_.holders = std::min(holders, code.n);
        if (holders < code.n) {
            outcome_.warnings.push_back(
                fmt::format("{} of its {} holders have it, and the rest are to rebuild theirs.",
                            holders, code.n));
        }
    }

    Client& client_;
    const PutOrder& order_;
    SourceFile file_;
    const Progress& progress_;
    PutOutcome outcome_;
    std::vector<Scalar> secrets_;
    bool known_ = false;
    bool holdersFailed_ = false;
    std::vector<DriveRequest> disputes_;
    std::optional<Polynomial> shares_;
};

} // namespace

Result<std::vector<PutOrder>> ordersToPut(const Path& local, std::string_view typed,
                                          Priority importance) {
    std::error_code ignored;
    const Path whole = std::filesystem::absolute(local, ignored).lexically_normal();
    const std::string name = (whole.has_filename() ? whole : whole.parent_path()).filename();
    CENTIPEDE_TRY(std::string path, normalPath(typed));
    if (typed.empty() || typed.ends_with('/')) {
        CENTIPEDE_TRY(path, pathIn(path, name));
    }
    if (!std::filesystem::is_directory(local, ignored)) {
        CENTIPEDE_CHECK(SourceFile::open(local));
        return std::vector{PutOrder{local, path, importance}};
    }
    CENTIPEDE_TRY(const std::vector<LocalFile> files, filesUnder(local));
    std::vector<PutOrder> orders;
    for (const LocalFile& file : files) {
        orders.push_back({.file = local / file.name,
                          .path = insideOf(path) + file.name,
                          .importance = importance,
                          .newFolder = orders.empty() ? path : ""});
    }
    if (orders.empty()) {
        return fail(Fault::BadInput, "the folder {} has no files in it", local.native());
    }
    return orders;
}

Result<PutOutcome> putFile(Client& client, PutOrder order, const Progress& progress) {
    client.begin(progress.stop);
    if (!order.newFolder.empty()) {
        // If it is there already, or cannot be, the put itself finds out.
        std::ignore = client.change(requestTo(DriveRequest::MAKE_FOLDER, order.newFolder));
    }
    CENTIPEDE_TRY(order.path, normalPath(order.path));
    CENTIPEDE_TRY(SourceFile file, SourceFile::open(order.file));
    return Putting(client, order, std::move(file), progress).run();
}

std::string describe(const PutOutcome& outcome) {
    const std::string path = printable(outcome.path, longestPath);
    std::string text =
        outcome.unchanged
            ? fmt::format("Version {} of {} is the same already.", outcome.version, path)
            : fmt::format("Put {}, as version {}. {}", path, outcome.version,
                          outcome.deduplicated
                              ? "It was stored already, so it takes no more room."
                              : fmt::format("It survives the loss of any {} of its {} holders.",
                                            outcome.code.spare(), outcome.code.n));
    if (!outcome.dedupProblem.empty()) {
        text += fmt::format(" It is stored without deduplication: {}.", outcome.dedupProblem);
    }
    for (const std::string& warning : outcome.warnings) {
        text += ' ' + warning;
    }
    return text;
}

} // namespace centipede::drive
