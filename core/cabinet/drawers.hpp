// The drawers that a node is in: their dockets, and its shard and key share of their content. It
// gives those only to the people on the access list. Owned by one strand.
#pragma once

#include "core/cabinet/shelving.hpp"
#include "core/crypto/ristretto.hpp"
#include "core/drive/docket.hpp"
#include "core/healing/circle.hpp"

namespace centipede::drive {

class Drawers {
public:
    /// Past this many that it lacks, it names none.
    static constexpr int mostLackingNamed = 200;

    Drawers(std::string self, Certificate authority, Stores& stores, Random& random);

    /// Those that are news, and of a drawer that it is in. One that puts it out of a drawer erases
    /// all that it has of that.
    Status take(const google::protobuf::RepeatedPtrField<proto::Endorsed>& dockets);
    Status keepShare(const DocketId& content, std::string_view share);
    /// While the content is arriving.
    Status keepBlock(proto::Shard& message);

    /// Fails unless it has all that it should of the content.
    Result<proto::NodeReply> confirm(const DocketId& content);
    Result<proto::NodeReply> release(const Certificate& person, const proto::Endorsed& pass);
    Result<proto::NodeReply> read(const Certificate& person, const proto::NodeRequest::Read& read);
    [[nodiscard]] proto::NodeReply manifestOf(const DocketId& drawer) const;

    [[nodiscard]] const Dockets& dockets() const { return dockets_; }
    /// Null unless the content is kept.
    [[nodiscard]] const Docket* keptContent(const DocketId& id) const;
    std::optional<Scalar> shareOf(const DocketId& content);
    /// By drawer, of those in which it is a holder.
    [[nodiscard]] std::map<DocketId, std::vector<DocketId>> lackingShares() const;
    /// Reads back the next records. A damaged docket is written again, and a share is then lacking.
    void scrubRecords(std::size_t count);

    /// For the mender.
    [[nodiscard]] std::vector<Holding> holdings() const;
    [[nodiscard]] Voucher voucher() const;
    [[nodiscard]] static Allowance allowance();

    [[nodiscard]] proto::CabinetReport report();
    /// Rises with whatever may change that, but for the mender's work.
    [[nodiscard]] std::uint64_t changes() const { return changes_; }

    std::string listKey;

private:
    [[nodiscard]] bool isIn(const DocketId& drawer) const;
    void follow(const Docket& docket);
    void erase(const DocketId& drawer, const DocketId& content);
    [[nodiscard]] Result<const Docket*> readable(const DocketId& content,
                                                 const Certificate& person) const;

    std::string self_;
    Certificate authority_;
    Stores& stores_;
    Random& random_;
    Dockets dockets_;
    std::uint64_t changes_ = 0;
};

} // namespace centipede::drive
