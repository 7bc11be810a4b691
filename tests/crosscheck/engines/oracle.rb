# frozen_string_literal: true

# What Ruby's Regexp answers. mod.rs describes the protocol.

OPTIONS = { 'i' => Regexp::IGNORECASE, 'm' => Regexp::MULTILINE, 'x' => Regexp::EXTENDED }.freeze

def answer(line)
  letters, text, *words = line.split(/ /, -1).map { |hex| [hex].pack('H*').force_encoding('UTF-8') }
  options = letters.chars.sum { |letter| OPTIONS.fetch(letter) }
  search = Regexp.new(text, options)
  whole = Regexp.new("\\A(?:#{text}#{"\n" if letters.include?('x')})\\z", options)
  words.map { |word| (whole.match?(word) ? 1 : 0) + (search.match?(word) ? 2 : 0) }.join
rescue RegexpError
  'refused'
end

# Ruby 3.4 aborts on a few patterns, so each gets a process of its own.
def isolated_answer(line)
  said = IO.popen('-') do |child|
    next child.read if child

    $stderr.reopen(File::NULL)
    $stdout.syswrite(answer(line))
    exit!(0)
  end
  Process.last_status.signaled? ? '?' * (line.count(' ') - 1) : said
end

$stdin.readlines(chomp: true).each { |line| puts isolated_answer(line) }
