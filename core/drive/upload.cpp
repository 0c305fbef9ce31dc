#include "core/drive/upload.hpp"

#include "core/part/messages.hpp"

namespace centipede::drive {
namespace {

/// For each holder.
constexpr std::size_t blocksInFlight = 8;
/// Then a holder that keeps the rest waiting is left to rebuild its shards later.
constexpr Duration laggardGrace = 3s;

/// The holders that are still taking a file's shards.
class Convoy {
public:
    Convoy(Client& client, const Whereabouts& at) : client_(client), at_(at) {
        for (std::size_t place = 0; place < at.drawer.code().n; ++place) {
            flights_[place];
        }
    }

    void send(const std::function<proto::NodeRequest(std::size_t place)>& requestFor) {
        for (auto& [place, flight] : flights_) {
            flight.push_back(client_.call(at_.nodes[place], requestFor(place)));
        }
    }

    /// Until no holder has more than so many requests unanswered.
    Status drain(std::size_t most) {
        const std::size_t needed = holdersNeeded(at_.drawer.code());
        const auto isClear = [most](const auto& each) { return each.second.size() <= most; };
        const auto countClear = [&] {
            harvest();
            return static_cast<std::size_t>(std::ranges::count_if(flights_, isClear));
        };
        CENTIPEDE_CHECK(client_.wait(
            [&] {
                const std::size_t clear = countClear();
                return clear >= std::min(needed, flights_.size());
            },
            1h));
        CENTIPEDE_CHECK(client_.wait(
            [&] {
                const std::size_t clear = countClear();
                return clear == flights_.size();
            },
            laggardGrace));
        std::erase_if(flights_, std::not_fn(isClear));
        return flights_.size() >= needed ? Status() : tooFew(flights_.size(), failures_);
    }

    [[nodiscard]] Status tooFew(std::size_t holders, const std::vector<Pending>& calls) const {
        const Code code = at_.drawer.code();
        return fail(Fault::Unavailable, "a put takes {} of its {} holders, and {} took it{}",
                    holdersNeeded(code), code.n, holders, failureAmong(calls));
    }

private:
    void harvest() {
        for (auto each = flights_.begin(); each != flights_.end();) {
            std::deque<Pending>& flight = each->second;
            while (!flight.empty() && flight.front()->isGood()) {
                flight.pop_front();
            }
            if (!flight.empty() && flight.front()->reply) {
                failures_.push_back(flight.front());
                each = flights_.erase(each);
            } else {
                ++each;
            }
        }
    }

    Client& client_;
    const Whereabouts& at_;
    /// By place.
    std::map<std::size_t, std::deque<Pending>> flights_;
    std::vector<Pending> failures_;
};

} // namespace

proto::NodeRequest Whereabouts::introduction() const {
    proto::NodeRequest request;
    *request.add_dockets() = drawer.endorsed;
    *request.add_dockets() = content.endorsed;
    return request;
}

Result<std::vector<Whereabouts>> whereaboutsIn(const proto::DriveReply& reply) {
    std::vector<Whereabouts> all;
    for (const proto::Consignee& consignee : reply.drawers()) {
        for (int at = 1; at < consignee.dockets_size(); ++at) {
            Whereabouts& each = all.emplace_back();
            CENTIPEDE_TRY(each.drawer, Docket::parse(consignee.dockets(0)));
            CENTIPEDE_TRY(each.content, Docket::parse(consignee.dockets(at)));
            each.nodes = {consignee.nodes().begin(), consignee.nodes().end()};
            if (!each.drawer.code().isValid() || each.nodes.size() < each.drawer.code().n) {
                return fail(Fault::Corrupt, "the coordinator's answer is malformed");
            }
        }
    }
    return all;
}

Result<CipherTag> sealBlocks(const SourceFile& file, const BlockCoder& coder,
                             std::string_view stage, const Progress& progress,
                             const std::function<Status(std::uint64_t, const CodedBlock&)>& take) {
    CipherTag tag;
    const std::uint64_t blocks = blocksIn(file.size());
    for (std::uint64_t block = 0; block < blocks; ++block) {
        CENTIPEDE_CHECK(progress.step(stage, static_cast<std::size_t>(block),
                                      static_cast<std::size_t>(blocks)));
        CENTIPEDE_TRY(const CodedBlock coded, coder.seal(block, [&](ByteSpan into) {
            return file.read(block * blockBytes, into);
        }));
        tag.add(coded.hashes);
        CENTIPEDE_CHECK(take(block, coded));
    }
    CENTIPEDE_CHECK(file.checkUnchanged());
    return tag;
}

Result<std::size_t> countConfirming(Client& client, const Whereabouts& at,
                                    const std::string& cipherTag, std::vector<Pending>& calls) {
    proto::NodeRequest request;
    request.set_confirm(toString(at.content.id));
    for (const proto::Peer& node : at.nodes) {
        calls.push_back(client.call(node, request));
    }
    CENTIPEDE_TRY(const std::vector<Pending> good,
                  client.gather(calls, holdersNeeded(at.drawer.code()), laggardGrace));
    std::map<std::string, std::size_t> byLastHeader;
    std::size_t most = 0;
    for (const Pending& each : good) {
        if ((*each->reply)->cipher_tag() == cipherTag) {
            most = std::max(most, ++byLastHeader[(*each->reply)->last_header()]);
        }
    }
    return most;
}

Result<Uploaded> upload(Client& client, const Whereabouts& at, const SourceFile& file,
                        const BlockCoder& coder, const Polynomial& shares, const SigningKey& signer,
                        const Progress& progress) {
    const Code code = at.drawer.code();
    Convoy convoy(client, at);
    convoy.send([&](std::size_t place) {
        proto::NodeRequest request = at.introduction();
        request.mutable_share()->set_content(toString(at.content.id));
        request.mutable_share()->set_share(toString(shares.shareOf(at.nodes[place].id()).bytes()));
        return request;
    });
    std::optional<Hash> previous;
    const auto send = [&](std::uint64_t block, const CodedBlock& coded) -> Status {
        PartHeader fields = headerOfBlock(at.content, code, block);
        fields.shardHashes = coded.hashes;
        fields.previous = previous;
        CENTIPEDE_TRY(const SignedHeader header, SignedHeader::sign(std::move(fields), signer));
        previous = header.hash();
        convoy.send([&](std::size_t place) {
            proto::NodeRequest request;
            toMessage(Shard{header, place, toString(coded.shard(place))}, *request.mutable_block());
            return request;
        });
        return convoy.drain(blocksInFlight);
    };
    CENTIPEDE_TRY(const CipherTag tag, sealBlocks(file, coder, "Storing", progress, send));
    CENTIPEDE_CHECK(convoy.drain(0));
    Uploaded uploaded{.cipherTag = tag.finish()};
    std::vector<Pending> calls;
    CENTIPEDE_TRY(uploaded.holders, countConfirming(client, at, uploaded.cipherTag, calls));
    CENTIPEDE_CHECK(uploaded.holders >= holdersNeeded(code)
                        ? Status()
                        : convoy.tooFew(uploaded.holders, calls));
    return uploaded;
}

} // namespace centipede::drive
