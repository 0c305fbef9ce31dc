#include "core/drive/get.hpp"

#include "core/drive/paths.hpp"
#include "core/drive/upload.hpp"
#include "core/part/messages.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

constexpr std::size_t blocksAhead = 8;
/// Then one more holder is asked.
constexpr Duration blockPatience = 1s;

class Getting {
public:
    Getting(Client& client, Whereabouts at) : client_(client), at_(std::move(at)) {}

    Status recoverKey(const proto::Endorsed& pass) {
        proto::NodeRequest request = at_.introduction();
        *request.mutable_release() = pass;
        for (const proto::Peer& node : at_.nodes) {
            sources_.push_back(releases_.size());
            releases_.push_back(client_.call(node, request));
        }
        std::set<std::size_t> opened;
        CENTIPEDE_CHECK(client_.wait([&] {
            for (std::size_t at = 0; at < releases_.size() && !secret_; ++at) {
                if (releases_[at]->reply && opened.insert(at).second) {
                    takeShare(*releases_[at]);
                }
            }
            return secret_ || opened.size() == releases_.size();
        }));
        if (!secret_) {
            return fail(Fault::Unavailable,
                        "it takes {} of its holders to open it, and only {} could help{}", code_.k,
                        shares_.size(), failureAmong(releases_));
        }
        return {};
    }

    Status read(const std::function<Status(ByteView)>& take, const Progress& progress) {
        const proto::Docket::Content& stated = at_.content.content();
        CENTIPEDE_TRY(const BlockCoder coder, BlockCoder::make(*secret_, code_, stated.size()));
        if (coder.keyTagFor(stated.cipher_tag()) != stated.key_tag()) {
            return fail(Fault::Corrupt, "its two tags disagree, so it has been altered");
        }
        // Those that have answered already are the quickest, and the first k need no decoding.
        std::ranges::stable_partition(sources_,
                                      [this](std::size_t at) { return releases_[at]->isGood(); });
        const std::uint64_t blocks = blocksIn(stated.size());
        CipherTag tag;
        for (std::uint64_t block = 0; block < blocks; ++block) {
            CENTIPEDE_CHECK(progress.step("Reading", static_cast<std::size_t>(block),
                                          static_cast<std::size_t>(blocks)));
            while (window_.size() < blocksAhead && block + window_.size() < blocks) {
                const std::uint64_t next = block + window_.size();
                askMore(window_.emplace_back(next), code_.k);
            }
            CENTIPEDE_CHECK(complete(window_.front()));
            tag.add(window_.front().shards.front().header->shardHashes);
            CENTIPEDE_CHECK(coder.open(block, window_.front().shards).and_then(take));
            window_.pop_front();
        }
        return tag.finish() == stated.cipher_tag()
                   ? Status()
                   : fail(Fault::Corrupt, "its blocks are not those of its tag, so it is altered");
    }

    std::set<std::string> liars;

private:
    struct Wanted {
        std::uint64_t block = 0;
        std::set<std::size_t> asked;
        /// By source.
        std::map<std::size_t, Pending> awaited;
        std::vector<Shard> shards;
    };

    void takeShare(const Call& call) {
        if (!call.isGood() || (*call.reply)->wrapped_share().empty()) {
            return;
        }
        const auto share = Scalar::parse(openSealed(*client_.persona().key,
                                                    shareContext(at_.content.id, call.node),
                                                    (*call.reply)->wrapped_share())
                                             .value_or(""));
        shares_.emplace(call.node, share.value_or(Scalar()));
        if (shares_.size() < code_.k) {
            return;
        }
        const std::vector<Element> commitments = parseElements(at_.content.content().commitments());
        if (const Scalar secret = combineShares(shares_);
            !commitments.empty() && Element::of(secret) == commitments.front()) {
            secret_ = secret;
            return;
        }
        std::erase_if(shares_, [&](const auto& each) {
            return !isShareOf(commitments, each.first, each.second) &&
                   liars.insert(each.first).second;
        });
    }

    /// Until it has or awaits so many.
    void askMore(Wanted& wanted, std::size_t count) {
        proto::NodeRequest request;
        request.mutable_read()->set_content(toString(at_.content.id));
        request.mutable_read()->set_block(wanted.block);
        for (const std::size_t source : sources_) {
            if (wanted.shards.size() + wanted.awaited.size() < count &&
                wanted.asked.insert(source).second) {
                wanted.awaited[source] = client_.call(at_.nodes[source], request);
            }
        }
    }

    void demote(std::size_t source) {
        std::ranges::stable_partition(sources_, [source](std::size_t at) { return at != source; });
    }

    /// True if any reply has come.
    bool harvest(Wanted& wanted) {
        return std::erase_if(wanted.awaited, [&](const auto& each) {
                   const auto& [source, call] = each;
                   if (call->reply && !(call->isGood() && keep(wanted, *call))) {
                       demote(source);
                   }
                   return call->reply.has_value();
               }) > 0;
    }

    bool keep(Wanted& wanted, Call& call) {
        Result<Shard> shard = takeFromMessage(*(*call.reply)->mutable_shard());
        if (!shard || shard->header->sequence != wanted.block || !shard->isIntact() ||
            !isBlockOf(shard->header, at_.content, code_)) {
            liars.insert(call.node);
            return false;
        }
        const bool fresh = !std::ranges::contains(wanted.shards, shard->index, &Shard::index);
        if (fresh) {
            wanted.shards.push_back(std::move(*shard));
        }
        return fresh;
    }

    Status complete(Wanted& wanted) {
        while (wanted.shards.size() < code_.k) {
            askMore(wanted, code_.k);
            if (wanted.awaited.empty()) {
                return fail(Fault::Unavailable,
                            "its block {} takes {} holders, and {} in reach have it",
                            wanted.block + 1, code_.k, wanted.shards.size());
            }
            CENTIPEDE_TRY(const bool moved,
                          client_.wait([&] { return harvest(wanted); }, blockPatience));
            if (!moved) {
                std::ranges::for_each(wanted.awaited | std::views::keys,
                                      std::bind_front(&Getting::demote, this));
                for (Wanted& each : window_) {
                    askMore(each, each.shards.size() + each.awaited.size() + 1);
                }
            }
        }
        return {};
    }

    Client& client_;
    Whereabouts at_;
    Code code_ = at_.drawer.code();
    std::vector<Pending> releases_;
    std::map<std::string, Scalar> shares_;
    std::optional<Scalar> secret_;
    /// Indexes of the nodes, the best first.
    std::vector<std::size_t> sources_;
    std::deque<Wanted> window_;
};

} // namespace

Result<GetOutcome> readContent(Client& client, const GetOrder& order,
                               const std::function<Status(ByteView)>& take,
                               const Progress& progress) {
    if (!client.persona().key) {
        return fail(Fault::BadInput, "opening a file takes your passphrase");
    }
    client.begin(progress.stop);
    proto::DriveRequest request = requestTo(proto::DriveRequest::OPEN, order.path);
    request.set_version(order.version);
    request.set_viewing(order.viewing);
    CENTIPEDE_TRY(const proto::DriveReply reply, client.ask(request));
    CENTIPEDE_TRY(std::vector<Whereabouts> found, whereaboutsIn(reply));
    if (found.empty() || reply.entry().versions().empty()) {
        return fail(Fault::Unavailable, "no holder of {} has been heard from", quote(order.path));
    }
    Getting getting(client, std::move(found.front()));
    const Status read =
        getting.recoverKey(reply.pass()).and_then([&] { return getting.read(take, progress); });
    if (!read &&
        (read.error().fault == Fault::Unavailable || read.error().fault == Fault::Corrupt)) {
        return fail(read.error().fault, "could not get {}: {}", quote(order.path),
                    read.error().message);
    }
    CENTIPEDE_CHECK(read);
    const proto::Entry::Version& version = reply.entry().versions(0);
    return GetOutcome{version.number(), version.size(), std::move(getting.liars)};
}

Result<GetOutcome> getFile(Client& client, const GetOrder& order, const Path& output,
                           const Progress& progress) {
    CENTIPEDE_TRY(const auto target, TargetFile::create(output));
    CENTIPEDE_TRY(
        GetOutcome outcome,
        readContent(client, order, std::bind_front(&TargetFile::write, target.get()), progress));
    CENTIPEDE_CHECK(target->finish());
    return outcome;
}

Result<std::vector<std::pair<GetOrder, Path>>> ordersToGet(Client& client, const GetOrder& order,
                                                           const Path& output) {
    proto::DriveRequest request = requestTo(proto::DriveRequest::LIST, order.path);
    request.set_recursive(true);
    const Result<proto::DriveReply> listed = client.ask(request);
    // Asking to open it gives the same refusal, and enters that in the audit trail.
    CENTIPEDE_CHECK(listed || listed.error().fault != Fault::NotFound ? listed
                                                                      : proto::DriveReply());
    std::vector<std::pair<GetOrder, Path>> orders;
    if (std::error_code ignored; !listed || !listed->entry().folder()) {
        const bool within = std::filesystem::is_directory(output, ignored);
        orders.emplace_back(order, within ? output / leafOf(order.path) : output);
        return orders;
    }
    if (order.version > 0) {
        return fail(Fault::BadInput, "{} is a folder, and has no versions", quote(order.path));
    }
    CENTIPEDE_CHECK(makeFolders(output));
    for (const proto::Entry& entry : listed->entries()) {
        if (normalPath(entry.path()) != entry.path() ||
            !entry.path().starts_with(insideOf(order.path))) {
            return fail(Fault::Corrupt, "the coordinator's answer is malformed");
        }
        const Path local = output / entry.path().substr(insideOf(order.path).size());
        CENTIPEDE_CHECK(makeFolders(entry.folder() ? local : local.parent_path()));
        if (!entry.folder()) {
            orders.emplace_back(GetOrder{.path = entry.path()}, local);
        }
    }
    return orders;
}

} // namespace centipede::drive
