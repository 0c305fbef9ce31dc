// Gets a holder the key shares that it lacks, and helps others to theirs, with no one learning a
// key. Each of k helpers gives its term of the interpolation at the newcomer's point, under masks
// that it shares with the other helpers, and that cancel in the sum. Owned by one strand.
#pragma once

#include "core/cabinet/drawers.hpp"
#include "core/drive/node_lines.hpp"
#include "core/relay/correspondent.hpp"

namespace centipede::drive {

class ShareMender {
public:
    /// All must outlive it.
    struct Surroundings {
        Strand& strand;
        Transport& transport;
        Random& random;
        const std::string& self;
        const ReadingKey& relayKey;
        const std::vector<Correspondent>& mates;
        Drawers& drawers;
        Shelving& shelving;
    };

    explicit ShareMender(const Surroundings& around) : around_(around) {}

    /// Whenever it may lack some. It goes on by itself for as long as it does.
    void hurry();
    /// For another holder of the same drawer.
    Result<proto::NodeReply> assist(const std::string& asker,
                                    const proto::NodeRequest::Assist& request);

private:
    using Replies = std::map<std::string, proto::NodeReply>;

    void begin();
    void chooseHelpers(std::size_t needed, const proto::NodeRequest& survey, const Replies& found);
    void addUp(const proto::NodeRequest& request, const Replies& terms);
    void askAll(const std::vector<std::string>& nodes, const proto::NodeRequest& request,
                std::function<void(const Replies&)> done);
    void rest(bool gained);
    [[nodiscard]] const Correspondent* mateNamed(const std::string& id) const;
    [[nodiscard]] Result<Scalar> maskOf(const DocketId& content,
                                        const std::map<std::string, SecretKey>& pairKeys) const;

    Surroundings around_;
    NodeLines lines_{around_.strand, around_.transport};
    std::uint64_t rounds_ = 0;
    bool asking_ = false;
    Duration rest_{};
    Timer timer_{around_.strand};
};

} // namespace centipede::drive
