"""Drives the desk in a browser as an analyst would, and counts the clicks."""


class Analyst:
    def __init__(self, page, address):
        self.page, self.address, self.clicks = page, address, 0

    def click(self, locator):
        self.clicks += 1
        locator.click()

    def visit(self, path=""):
        assert self.page.goto(self.address + path).ok

    def open(self, record):
        self.visit(f"record?id={record}")

    def follow(self, link, within=None):
        with self.page.expect_navigation():
            self.click((within or self.page).get_by_role("link", name=link).first)

    def text(self, selector="main"):
        return " ".join(self.page.locator(selector).first.inner_text().split())

    def texts(self, selector):
        return [" ".join(text.split()) for text in self.page.locator(selector).all_inner_texts()]

    def unfold(self, summary):
        """Opens a folded part, and returns it."""
        opener = self.page.locator("summary:visible", has_text=summary).first
        self.click(opener)
        return opener.locator("..")

    def preview(self, button, within=None):
        """Presses a button that starts a decision, and returns the text of the dialog."""
        self.click((within or self.page).get_by_role("button", name=button).first)
        return self.text("dialog[open]")

    def cancel(self):
        self.page.keyboard.press("Escape")

    def save(self):
        """Saves with the first reason on offer, and returns what the next page says about it."""
        dialog = self.page.locator("dialog[open]")
        if not dialog.get_by_label("Reason").input_value():
            self.click(dialog.locator("[data-reason]").first)
        with self.page.expect_navigation():
            self.click(dialog.get_by_role("button", name="Save"))
        return self.text(".saved")
