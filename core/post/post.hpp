// Takes a person's letters to the recipients' mailboxes, or to any node in reach for relays to
// carry, and collects their own. It needs no coordinator once it has had the address book. Its
// calls wait, on the client's thread.
#pragma once

#include "core/base/progress.hpp"
#include "core/drive/client.hpp"
#include "core/post/letter_box.hpp"

namespace centipede::drive {

class Post {
public:
    explicit Post(Client& client) : client_(client), box_(client.persona()) {}

    /// The coordinator's, or else the one that it last gave.
    Result<proto::AddressBook> addressBook();

    /// It is safe on this computer on return, however far it has got. `file` may be empty.
    Result<Message> send(const std::string& to, const std::string& text, const Path& file,
                         const Progress& progress = {});

    struct Round {
        std::size_t arrived = 0;
        /// Why there may be more; empty if some mailbox answered.
        std::string problem;
    };
    /// Collects, gives receipts, and sends what is still to arrive. It takes the reading key.
    Result<Round> exchange(const Progress& progress = {});
    /// Its receipt goes with the next exchange.
    Status markRead(const Message& message);

    [[nodiscard]] const LetterBox& box() const { return box_; }

private:
    using Person = proto::AddressBook::Person;

    Status refreshBook();
    [[nodiscard]] Result<const Person*> personNamed(const std::string& name) const;
    /// The coordinator's word that one is away is no guide to who can reach it from elsewhere.
    [[nodiscard]] std::vector<proto::Peer> mailboxesOf(const Person& person) const;
    Status write(proto::Letter letter, std::string file);
    Status writeReceipt(proto::Letter::Kind kind, const std::string& to, const std::string& about);
    Status noteForAudit(const std::string& id, const proto::Letter& letter, bool sent,
                        const std::string& other);

    /// What mailboxes know a letter by.
    static std::string parcelNameOf(const std::string& id);

    // post_sending.cpp
    Status dispatch(const std::string& id, const Progress& progress);
    Result<bool> handOver(const proto::Peer& node, const std::string& id, const std::string& to,
                          const proto::Peer* mailbox, const Progress& progress);
    Result<bool> relay(const std::string& id, const std::string& to,
                       const std::vector<proto::Peer>& mailboxes, bool stationed,
                       const Progress& progress);
    Result<std::optional<proto::Peer>> nodeInReach();
    void flushNotes();

    // post_collecting.cpp
    Status collect(Round& round, const Progress& progress);
    Result<std::string> fetch(const proto::Peer& mailbox, proto::Parcel letter,
                              const Progress& progress);
    /// False if it is no letter for this person.
    Result<bool> takeIn(const std::string& name, const std::string& bytes, Round& round);

    Client& client_;
    LetterBox box_;
    proto::AddressBook book_;
    bool heardCoordinator_ = false;
};

} // namespace centipede::drive
