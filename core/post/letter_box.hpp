// A person's messages on their own computer, as sealed as they travel. docs/formats.md lists the
// files. Several programs may use it at once.
#pragma once

#include "core/base/time.hpp"
#include "core/drive/persona.hpp"
#include "core/post/letter.hpp"

namespace centipede::drive {

struct Message {
    /// In the order that one of one's own goes through them.
    enum class State : std::uint8_t { Waiting, Carried, Posted, Expired, Delivered, Read };

    std::string id;
    bool incoming = false;
    /// Its sender or its recipient.
    std::string other;
    WallTime time;
    std::string text;
    /// Empty if it has none.
    std::string fileName;
    std::uint64_t fileBytes = 0;
    State state = State::Waiting;
};

/// "waiting", "carried", "posted", "delivered" or "read", and "unread" for one that has come.
std::string_view stateOf(const Message& message);

/// Where one's own message has got to, as a sentence.
std::string_view explain(const Message& message);

class LetterBox {
public:
    enum class Slot : std::uint8_t {
        /// A letter that has come, without its file, and that file.
        In,
        File,
        /// Empty: it has been read, or has been deleted and is not to be taken in again.
        Read,
        Deleted,
        /// One's own message, sealed to oneself.
        Out,
        /// A letter that is still to arrive, and how far it has got.
        Post,
        Posting,
        /// What is still to be entered in the audit trail.
        Note,
    };

    explicit LetterBox(const Persona& persona) : persona_(persona) {}

    /// Ids are in hexadecimal.
    [[nodiscard]] std::vector<std::string> idsIn(Slot slot) const;
    [[nodiscard]] bool has(Slot slot, const std::string& id) const;
    [[nodiscard]] Result<std::string> load(Slot slot, const std::string& id) const;
    Status save(Slot slot, const std::string& id, std::string_view bytes) const;
    void remove(Slot slot, const std::string& id) const;

    /// Of one's own message, short of its receipts.
    [[nodiscard]] Message::State progressOf(const std::string& id) const;

    /// The rest takes the reading key.
    [[nodiscard]] Result<OpenedLetter> open(Slot slot, const std::string& id) const;
    /// The newest first.
    [[nodiscard]] Result<std::vector<Message>> messages() const;
    /// By its id, or by the start of that.
    [[nodiscard]] Result<Message> find(std::string_view id) const;
    Status saveAttachment(const Message& message, const Path& output) const;
    /// One that is still to arrive is no longer sent.
    Status erase(const Message& message) const;

    [[nodiscard]] Path folder() const { return persona_.folder / "messages"; }

private:
    [[nodiscard]] Path fileOf(Slot slot, const std::string& id) const;

    const Persona& persona_;
};

} // namespace centipede::drive
