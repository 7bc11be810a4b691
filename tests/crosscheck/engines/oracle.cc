// What PCRE2 answers, or with ASK_RE2 defined what RE2 does. mod.rs describes the protocol.

#include <iostream>
#include <string>
#include <vector>

using Words = std::vector<std::string>;

static Words fields(const std::string &line) {
    Words fields(1);
    for (size_t at = 0; at < line.size(); at++) {
        if (line[at] == ' ') fields.emplace_back();
        else fields.back() += char(std::stoi(line.substr(at++, 2), nullptr, 16));
    }
    return fields;
}

#ifdef ASK_RE2
#include <re2/re2.h>

static std::string ask(const std::string &text, const Words &words) {
    RE2::Options options(RE2::Quiet);
    options.set_max_mem(1 << 28);
    RE2 pattern(text, options);
    if (!pattern.ok()) return "refused";
    std::string verdicts;
    for (auto &word : words)
        verdicts += char('0' + RE2::FullMatch(word, pattern) + 2 * RE2::PartialMatch(word, pattern));
    return verdicts;
}

static std::string spans(const std::string &text, const Words &words) {
    RE2 pattern(text);
    std::vector<re2::StringPiece> groups(size_t(pattern.NumberOfCapturingGroups() + 1));
    std::string all;
    for (auto &word : words) {
        std::string list;
        if (pattern.Match(word, 0, word.size(), RE2::UNANCHORED, groups.data(), int(groups.size())))
            for (auto &group : groups) {
                list += list.empty() ? "" : ",";
                if (!group.data()) list += "null";
                else list += "[" + std::to_string(group.begin() - word.data()) + "," +
                             std::to_string(group.end() - word.data()) + "]";
            }
        all += (all.empty() ? "[" : ",[") + list + "]";
    }
    return "[" + all + "]";
}
#else
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

static std::string ask(const std::string &text, const Words &words) {
    int error;
    PCRE2_SIZE offset;
    // Both optimizations have bugs of their own, and neither is meant to change an answer.
    uint32_t options = PCRE2_UTF | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE;
    auto *code = pcre2_compile(PCRE2_SPTR(text.data()), text.size(), options, &error, &offset, nullptr);
    if (!code) return "refused";
    auto *data = pcre2_match_data_create_from_pattern(code, nullptr);
    std::string verdicts;
    for (auto &word : words) {
        auto match = [&](uint32_t how) {
            return pcre2_match(code, PCRE2_SPTR(word.data()), word.size(), 0, how, data, nullptr);
        };
        int whole = match(PCRE2_ANCHORED | PCRE2_ENDANCHORED), found = match(0);
        bool gave_up = whole < PCRE2_ERROR_NOMATCH || found < PCRE2_ERROR_NOMATCH;
        verdicts += gave_up ? '?' : char('0' + (whole >= 0) + 2 * (found >= 0));
    }
    pcre2_match_data_free(data);
    pcre2_code_free(code);
    return verdicts;
}
#endif

int main([[maybe_unused]] int count, char **) {
    for (std::string line; std::getline(std::cin, line);) {
        Words all = fields(line), words(all.begin() + 2, all.end());
        std::string text = (all[0].empty() ? "" : "(?" + all[0] + ")") + all[1];
#ifdef ASK_RE2
        if (count > 1) {
            std::cout << spans(text, words) << '\n';
            continue;
        }
#endif
        std::cout << ask(text, words) << '\n';
    }
}
